<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" PolicyId="clearance" Version="1.0"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:permit-overrides">
  <Description>Nobody reads above their clearance, or writes below it.</Description>
  <Target/>

  <!-- Immutable means that using a document changes neither level. -->
  <VariableDefinition VariableId="clearance">
    <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-one-and-only">
      <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
          AttributeId="urn:example:clearance" DataType="http://www.w3.org/2001/XMLSchema#integer"
          MustBePresent="true" AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:immutable"/>
    </Apply>
  </VariableDefinition>

  <VariableDefinition VariableId="classification">
    <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-one-and-only">
      <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
          AttributeId="urn:example:classification" DataType="http://www.w3.org/2001/XMLSchema#integer"
          MustBePresent="true" AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:immutable"/>
    </Apply>
  </VariableDefinition>

  <!-- The "pre-authorization" in a RuleId is its mark: the rule is evaluated once, at the start. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:pre-authorization:read-down" Effect="Permit">
    <Target>
      <AnyOf>
        <AllOf>
          <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
            <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">read</AttributeValue>
            <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:action"
                AttributeId="urn:oasis:names:tc:xacml:1.0:action:action-id"
                DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
          </Match>
        </AllOf>
      </AnyOf>
    </Target>
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-greater-than-or-equal">
        <VariableReference VariableId="clearance"/>
        <VariableReference VariableId="classification"/>
      </Apply>
    </Condition>
  </Rule>

  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:pre-authorization:write-up" Effect="Permit">
    <Target>
      <AnyOf>
        <AllOf>
          <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
            <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">write</AttributeValue>
            <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:action"
                AttributeId="urn:oasis:names:tc:xacml:1.0:action:action-id"
                DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
          </Match>
        </AllOf>
      </AnyOf>
    </Target>
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-less-than-or-equal">
        <VariableReference VariableId="clearance"/>
        <VariableReference VariableId="classification"/>
      </Apply>
    </Condition>
  </Rule>
</Policy>
