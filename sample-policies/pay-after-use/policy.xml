<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" xmlns:ucon="urn:xacml-ucon:1.0"
    PolicyId="pay-after-use" Version="1.0"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:permit-overrides">
  <Description>Members of a book's reading group read it, and are charged for the time when they stop.</Description>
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

  <!-- The book's rate for each minute. Reading it at the start as well keeps out a session that could not be
       charged. -->
  <VariableDefinition VariableId="rate">
    <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-one-and-only">
      <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
          AttributeId="urn:example:rate" DataType="http://www.w3.org/2001/XMLSchema#integer" MustBePresent="true"
          AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:immutable"/>
    </Apply>
  </VariableDefinition>

  <!-- Minutes that were begun count in full. -->
  <VariableDefinition VariableId="minutes">
    <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-divide">
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-add">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-one-and-only">
          <AttributeDesignator Category="urn:xacml-ucon:category:session"
              AttributeId="urn:xacml-ucon:session:elapsed-seconds"
              DataType="http://www.w3.org/2001/XMLSchema#integer" MustBePresent="true"/>
        </Apply>
        <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#integer">59</AttributeValue>
      </Apply>
      <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#integer">60</AttributeValue>
    </Apply>
  </VariableDefinition>

  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:pre-authorization:same-group" Effect="Permit">
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:and">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:string-at-least-one-member-of">
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
              AttributeId="urn:example:group" DataType="http://www.w3.org/2001/XMLSchema#string"
              MustBePresent="false" AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:immutable"/>
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
              AttributeId="urn:example:group" DataType="http://www.w3.org/2001/XMLSchema#string"
              MustBePresent="false" AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:immutable"/>
        </Apply>
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-greater-than-or-equal">
          <VariableReference VariableId="rate"/>
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#integer">0</AttributeValue>
        </Apply>
      </Apply>
    </Condition>
  </Rule>

  <!-- A post-update runs exactly once, whether the session is ended, is revoked or expires. -->
  <ObligationExpressions>
    <ObligationExpression ObligationId="urn:xacml-ucon:update:set" FulfillOn="Permit" Fulfill-phase="post-access">
      <AttributeAssignmentExpression Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
          AttributeId="urn:example:bill">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-add">
          <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-one-and-only">
            <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
                AttributeId="urn:example:bill" DataType="http://www.w3.org/2001/XMLSchema#integer"
                MustBePresent="true" AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:post-mutable"
                ucon:Default="0"/>
          </Apply>
          <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-multiply">
            <VariableReference VariableId="minutes"/>
            <VariableReference VariableId="rate"/>
          </Apply>
        </Apply>
      </AttributeAssignmentExpression>
    </ObligationExpression>
  </ObligationExpressions>
</Policy>
