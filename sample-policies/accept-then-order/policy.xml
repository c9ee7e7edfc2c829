<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" PolicyId="accept-then-order" Version="1.0"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:permit-overrides">
  <Description>
    A customer accepts the terms of sale before ordering. Afterwards the item is added to their orders.
  </Description>
  <Target>
    <AnyOf>
      <AllOf>
        <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">order</AttributeValue>
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:action"
              AttributeId="urn:oasis:names:tc:xacml:1.0:action:action-id"
              DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
        </Match>
      </AllOf>
    </AnyOf>
  </Target>

  <!-- The session is pending, and nothing is updated, until the PEP reports the obligation fulfilled. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:pre-obligation:terms" Effect="Permit">
    <ObligationExpressions>
      <ObligationExpression ObligationId="urn:example:accept-terms" FulfillOn="Permit" Fulfill-phase="pre-access">
        <AttributeAssignmentExpression AttributeId="urn:example:terms">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#anyURI">https://example.org/terms</AttributeValue>
        </AttributeAssignmentExpression>
      </ObligationExpression>
    </ObligationExpressions>
  </Rule>

  <!-- A post-update runs when a session that was active is over, however that came about. It does not run for one
       that never got past pending. A bag may hold the same value twice. -->
  <ObligationExpressions>
    <ObligationExpression ObligationId="urn:xacml-ucon:update:add" FulfillOn="Permit" Fulfill-phase="post-access">
      <AttributeAssignmentExpression Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
          AttributeId="urn:example:orders">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:string-one-and-only">
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
              AttributeId="urn:oasis:names:tc:xacml:1.0:resource:resource-id"
              DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="true"
              AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:immutable"/>
        </Apply>
      </AttributeAssignmentExpression>
    </ObligationExpression>
  </ObligationExpressions>
</Policy>
