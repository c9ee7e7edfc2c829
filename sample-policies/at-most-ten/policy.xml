<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" PolicyId="at-most-ten" Version="1.0"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:permit-overrides">
  <Description>
    Ten may watch a stream at once. When an eleventh comes, the one who started first is dropped.
  </Description>
  <Target>
    <AnyOf>
      <AllOf>
        <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">watch</AttributeValue>
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:action"
              AttributeId="urn:oasis:names:tc:xacml:1.0:action:action-id"
              DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
        </Match>
      </AllOf>
    </AnyOf>
  </Target>

  <!-- When this session started, and the same for every session on the resource. -->
  <VariableDefinition VariableId="mine">
    <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:dateTime-one-and-only">
      <AttributeDesignator Category="urn:xacml-ucon:category:session" AttributeId="urn:xacml-ucon:session:start-time"
          DataType="http://www.w3.org/2001/XMLSchema#dateTime" MustBePresent="true"/>
    </Apply>
  </VariableDefinition>

  <VariableDefinition VariableId="everyone">
    <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
        AttributeId="urn:example:starts" DataType="http://www.w3.org/2001/XMLSchema#dateTime" MustBePresent="false"
        AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:pre-mutable urn:oasis:names:tc:xacml:3.0:attribute-class:post-mutable"/>
  </VariableDefinition>

  <!-- A session holds while there is room, or another started earlier. Among equals the oldest session goes. To turn
       the newcomer away instead, keep only the first test. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:ongoing-authorization:not-the-earliest" Effect="Permit">
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:or">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-less-than-or-equal">
          <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:dateTime-bag-size">
            <VariableReference VariableId="everyone"/>
          </Apply>
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#integer">10</AttributeValue>
        </Apply>
        <Apply FunctionId="urn:oasis:names:tc:xacml:3.0:function:any-of">
          <Function FunctionId="urn:oasis:names:tc:xacml:1.0:function:dateTime-greater-than"/>
          <VariableReference VariableId="mine"/>
          <VariableReference VariableId="everyone"/>
        </Apply>
      </Apply>
    </Condition>
  </Rule>

  <ObligationExpressions>
    <ObligationExpression ObligationId="urn:xacml-ucon:update:add" FulfillOn="Permit" Fulfill-phase="pre-access">
      <AttributeAssignmentExpression Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
          AttributeId="urn:example:starts">
        <VariableReference VariableId="mine"/>
      </AttributeAssignmentExpression>
    </ObligationExpression>
    <!-- Sessions are revoked one by one, each seeing the post-updates of those before it. So only one is dropped. -->
    <ObligationExpression ObligationId="urn:xacml-ucon:update:remove" FulfillOn="Permit" Fulfill-phase="post-access">
      <AttributeAssignmentExpression Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
          AttributeId="urn:example:starts">
        <VariableReference VariableId="mine"/>
      </AttributeAssignmentExpression>
    </ObligationExpression>
  </ObligationExpressions>
</Policy>
