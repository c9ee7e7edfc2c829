<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" xmlns:ucon="urn:xacml-ucon:1.0"
    PolicyId="vouchers-by-count" Version="1.0"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:permit-overrides">
  <Description>A director general may enter three vouchers in one session.</Description>
  <Target>
    <AnyOf>
      <AllOf>
        <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">voucher-entry</AttributeValue>
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
              AttributeId="urn:oasis:names:tc:xacml:1.0:resource:resource-id"
              DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
        </Match>
      </AllOf>
    </AnyOf>
  </Target>

  <!-- The count is the session's. In the subject's category it would last from one session to the next. -->
  <VariableDefinition VariableId="count">
    <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-one-and-only">
      <AttributeDesignator Category="urn:xacml-ucon:category:session" AttributeId="urn:example:count"
          DataType="http://www.w3.org/2001/XMLSchema#integer" MustBePresent="true"
          AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:ongoing-mutable" ucon:Default="0"/>
    </Apply>
  </VariableDefinition>

  <!-- Rules with different marks must all permit, whatever the combining algorithm. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:pre-authorization:director" Effect="Permit">
    <Target>
      <AnyOf>
        <AllOf>
          <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
            <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">director general</AttributeValue>
            <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
                AttributeId="urn:oasis:names:tc:xacml:2.0:subject:role"
                DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"
                AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:immutable"/>
          </Match>
        </AllOf>
      </AnyOf>
    </Target>
  </Rule>

  <!-- A use is decided on the values after its updates. If it is refused they are dropped, and the session goes
       on. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:ongoing-condition:limit" Effect="Permit">
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-less-than-or-equal">
        <VariableReference VariableId="count"/>
        <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#integer">3</AttributeValue>
      </Apply>
    </Condition>
  </Rule>

  <ObligationExpressions>
    <ObligationExpression ObligationId="urn:xacml-ucon:update:set" FulfillOn="Permit" Fulfill-phase="ongoing-access">
      <AttributeAssignmentExpression Category="urn:xacml-ucon:category:session" AttributeId="urn:example:count">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-add">
          <VariableReference VariableId="count"/>
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#integer">1</AttributeValue>
        </Apply>
      </AttributeAssignmentExpression>
    </ObligationExpression>
  </ObligationExpressions>
</Policy>
