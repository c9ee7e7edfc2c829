<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" xmlns:ucon="urn:xacml-ucon:1.0"
    PolicyId="connection-time-reset" Version="1.0"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:1.0:rule-combining-algorithm:first-applicable">
  <Description>
    After 30 minutes online an advertisement must stay open. When the connection is over, its time goes back to zero.
  </Description>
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

  <!-- The time is the subject's, so it is shared by connections that overlap, and the end of any of them resets
       it. -->
  <VariableDefinition VariableId="minutes">
    <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-one-and-only">
      <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
          AttributeId="urn:example:connected-minutes" DataType="http://www.w3.org/2001/XMLSchema#integer"
          MustBePresent="true"
          AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:ongoing-mutable urn:oasis:names:tc:xacml:3.0:attribute-class:post-mutable"
          ucon:Default="0"/>
    </Apply>
  </VariableDefinition>

  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:ongoing-obligation:free-time" Effect="Permit">
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-less-than">
        <VariableReference VariableId="minutes"/>
        <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#integer">30</AttributeValue>
      </Apply>
    </Condition>
  </Rule>

  <!-- A rule that permits for the first time in a running session brings its obligation then. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:ongoing-obligation:advertisement" Effect="Permit">
    <ObligationExpressions>
      <ObligationExpression ObligationId="urn:example:keep-advertisement-open" FulfillOn="Permit"
          Fulfill-phase="ongoing-access"/>
    </ObligationExpressions>
  </Rule>

  <ObligationExpressions>
    <ObligationExpression ObligationId="urn:xacml-ucon:update:set" FulfillOn="Permit" Fulfill-phase="ongoing-access"
        ucon:Interval="PT1M">
      <AttributeAssignmentExpression Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
          AttributeId="urn:example:connected-minutes">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-add">
          <VariableReference VariableId="minutes"/>
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#integer">1</AttributeValue>
        </Apply>
      </AttributeAssignmentExpression>
    </ObligationExpression>
    <!-- This runs however the session comes to its end. -->
    <ObligationExpression ObligationId="urn:xacml-ucon:update:set" FulfillOn="Permit" Fulfill-phase="post-access">
      <AttributeAssignmentExpression Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
          AttributeId="urn:example:connected-minutes">
        <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#integer">0</AttributeValue>
      </AttributeAssignmentExpression>
    </ObligationExpression>
  </ObligationExpressions>
</Policy>
