<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" xmlns:ucon="urn:xacml-ucon:1.0"
    PolicyId="accept-then-metered" Version="1.0"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:permit-overrides">
  <Description>Guests accept the terms before they go online. Their time is then counted by the minute.</Description>
  <Target>
    <AnyOf>
      <AllOf>
        <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">guest-network</AttributeValue>
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
              AttributeId="urn:oasis:names:tc:xacml:1.0:resource:resource-id"
              DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
        </Match>
      </AllOf>
    </AnyOf>
  </Target>

  <VariableDefinition VariableId="minutes">
    <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-one-and-only">
      <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
          AttributeId="urn:example:minutes" DataType="http://www.w3.org/2001/XMLSchema#integer" MustBePresent="true"
          AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:ongoing-mutable" ucon:Default="0"/>
    </Apply>
  </VariableDefinition>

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

  <!-- With an Interval, an ongoing update runs on that timer, counted from when the session became active. -->
  <ObligationExpressions>
    <ObligationExpression ObligationId="urn:xacml-ucon:update:set" FulfillOn="Permit" Fulfill-phase="ongoing-access"
        ucon:Interval="PT1M">
      <AttributeAssignmentExpression Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
          AttributeId="urn:example:minutes">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-add">
          <VariableReference VariableId="minutes"/>
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#integer">1</AttributeValue>
        </Apply>
      </AttributeAssignmentExpression>
    </ObligationExpression>
  </ObligationExpressions>
</Policy>
