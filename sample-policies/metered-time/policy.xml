<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" xmlns:ucon="urn:xacml-ucon:1.0"
    PolicyId="metered-time" Version="1.0"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:permit-overrides">
  <Description>Time online is counted by the minute. Whoever has had an hour cannot connect again.</Description>
  <Target>
    <AnyOf>
      <AllOf>
        <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">connect</AttributeValue>
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:action"
              AttributeId="urn:oasis:names:tc:xacml:1.0:action:action-id"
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

  <!-- A pre rule is not evaluated again, so a session may run past the hour. To cut it off there, write
       "ongoing-authorization" in the RuleId. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:pre-authorization:time-left" Effect="Permit">
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-less-than">
        <VariableReference VariableId="minutes"/>
        <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#integer">60</AttributeValue>
      </Apply>
    </Condition>
  </Rule>

  <!-- With an Interval, an ongoing update runs on that timer and not at each use. A part of a minute is free. -->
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
