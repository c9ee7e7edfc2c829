<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" xmlns:ucon="urn:xacml-ucon:1.0"
    PolicyId="prepaid-credit" Version="1.0"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:permit-overrides">
  <Description>A film's price is taken from the viewer's credit before it plays.</Description>
  <Target>
    <AnyOf>
      <AllOf>
        <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">play</AttributeValue>
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:action"
              AttributeId="urn:oasis:names:tc:xacml:1.0:action:action-id"
              DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
        </Match>
      </AllOf>
    </AnyOf>
  </Target>

  <!-- The store owns the credit, so a request cannot claim one. It is 0 until an administrator writes it. -->
  <VariableDefinition VariableId="credit">
    <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-one-and-only">
      <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
          AttributeId="urn:example:credit" DataType="http://www.w3.org/2001/XMLSchema#integer" MustBePresent="true"
          AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:pre-mutable" ucon:Default="0"/>
    </Apply>
  </VariableDefinition>

  <VariableDefinition VariableId="price">
    <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-one-and-only">
      <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
          AttributeId="urn:example:price" DataType="http://www.w3.org/2001/XMLSchema#integer" MustBePresent="true"
          AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:immutable"/>
    </Apply>
  </VariableDefinition>

  <!-- The price must not be negative, or playing would earn credit. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:pre-authorization:can-pay" Effect="Permit">
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:and">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-greater-than-or-equal">
          <VariableReference VariableId="price"/>
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#integer">0</AttributeValue>
        </Apply>
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-greater-than-or-equal">
          <VariableReference VariableId="credit"/>
          <VariableReference VariableId="price"/>
        </Apply>
      </Apply>
    </Condition>
  </Rule>

  <!-- The decision and the payment are one transaction, so two starts cannot spend the same credit. -->
  <ObligationExpressions>
    <ObligationExpression ObligationId="urn:xacml-ucon:update:set" FulfillOn="Permit" Fulfill-phase="pre-access">
      <AttributeAssignmentExpression Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
          AttributeId="urn:example:credit">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-subtract">
          <VariableReference VariableId="credit"/>
          <VariableReference VariableId="price"/>
        </Apply>
      </AttributeAssignmentExpression>
    </ObligationExpression>
  </ObligationExpressions>
</Policy>
