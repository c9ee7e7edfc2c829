<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" PolicyId="accept-licence" Version="1.0"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:permit-overrides">
  <Description>The licence must be accepted before every download.</Description>
  <Target>
    <AnyOf>
      <AllOf>
        <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">download</AttributeValue>
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:action"
              AttributeId="urn:oasis:names:tc:xacml:1.0:action:action-id"
              DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
        </Match>
      </AllOf>
    </AnyOf>
  </Target>

  <!-- The session is pending until the PEP reports the obligation fulfilled. One that is reported unfulfilled denies
       it. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:pre-obligation:licence" Effect="Permit">
    <ObligationExpressions>
      <ObligationExpression ObligationId="urn:example:accept-licence" FulfillOn="Permit" Fulfill-phase="pre-access">
        <!-- This tells the PEP what to show. -->
        <AttributeAssignmentExpression AttributeId="urn:example:licence">
          <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:string-one-and-only">
            <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
                AttributeId="urn:example:licence" DataType="http://www.w3.org/2001/XMLSchema#string"
                MustBePresent="true" AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:immutable"/>
          </Apply>
        </AttributeAssignmentExpression>
      </ObligationExpression>
    </ObligationExpressions>
  </Rule>
</Policy>
