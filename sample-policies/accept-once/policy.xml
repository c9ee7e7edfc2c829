<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" xmlns:ucon="urn:xacml-ucon:1.0" PolicyId="accept-once"
    Version="1.0" RuleCombiningAlgId="urn:oasis:names:tc:xacml:1.0:rule-combining-algorithm:first-applicable">
  <Description>A newcomer accepts the terms once, and is registered from then on.</Description>
  <Target>
    <AnyOf>
      <AllOf>
        <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">forum</AttributeValue>
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
              AttributeId="urn:oasis:names:tc:xacml:1.0:resource:resource-id"
              DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
        </Match>
      </AllOf>
    </AnyOf>
  </Target>

  <!-- The first rule that applies decides, so a registered user never reaches the second. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:pre-obligation:registered" Effect="Permit">
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:boolean-one-and-only">
        <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
            AttributeId="urn:example:registered" DataType="http://www.w3.org/2001/XMLSchema#boolean"
            MustBePresent="true" AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:pre-mutable"
            ucon:Default="false"/>
      </Apply>
    </Condition>
  </Rule>

  <!-- The session is pending, and nothing is updated, until the PEP reports the obligation fulfilled. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:pre-obligation:newcomer" Effect="Permit">
    <ObligationExpressions>
      <ObligationExpression ObligationId="urn:example:accept-terms" FulfillOn="Permit" Fulfill-phase="pre-access">
        <AttributeAssignmentExpression AttributeId="urn:example:terms">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#anyURI">https://example.org/terms</AttributeValue>
        </AttributeAssignmentExpression>
      </ObligationExpression>
      <ObligationExpression ObligationId="urn:xacml-ucon:update:set" FulfillOn="Permit" Fulfill-phase="pre-access">
        <AttributeAssignmentExpression Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
            AttributeId="urn:example:registered">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#boolean">true</AttributeValue>
        </AttributeAssignmentExpression>
      </ObligationExpression>
    </ObligationExpressions>
  </Rule>
</Policy>
