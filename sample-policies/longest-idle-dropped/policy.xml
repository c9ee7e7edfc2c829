<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" PolicyId="longest-idle-dropped" Version="1.0"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:permit-overrides">
  <Description>
    A program has three seats. When a fourth user comes, the one who has been idle longest loses theirs.
  </Description>
  <Target>
    <AnyOf>
      <AllOf>
        <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">run</AttributeValue>
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:action"
              AttributeId="urn:oasis:names:tc:xacml:1.0:action:action-id"
              DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
        </Match>
      </AllOf>
    </AnyOf>
  </Target>

  <!-- When this session was last active, and the same for every session on the resource. -->
  <VariableDefinition VariableId="mine">
    <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:dateTime-one-and-only">
      <AttributeDesignator Category="urn:xacml-ucon:category:session" AttributeId="urn:example:last-active"
          DataType="http://www.w3.org/2001/XMLSchema#dateTime" MustBePresent="true"/>
    </Apply>
  </VariableDefinition>

  <VariableDefinition VariableId="everyone">
    <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
        AttributeId="urn:example:last-active" DataType="http://www.w3.org/2001/XMLSchema#dateTime"
        MustBePresent="false"/>
  </VariableDefinition>

  <!-- A session holds while there is room, or another has been idle longer. Among equals the oldest session goes. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:ongoing-authorization:not-the-idlest" Effect="Permit">
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:or">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-less-than-or-equal">
          <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:dateTime-bag-size">
            <VariableReference VariableId="everyone"/>
          </Apply>
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#integer">3</AttributeValue>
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
    <!-- The start takes a seat. Updates run in order, and each sees those before it. -->
    <ObligationExpression ObligationId="urn:xacml-ucon:update:set" FulfillOn="Permit" Fulfill-phase="pre-access">
      <AttributeAssignmentExpression Category="urn:xacml-ucon:category:session" AttributeId="urn:example:last-active">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:dateTime-one-and-only">
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:environment"
              AttributeId="urn:oasis:names:tc:xacml:1.0:environment:current-dateTime"
              DataType="http://www.w3.org/2001/XMLSchema#dateTime" MustBePresent="true"/>
        </Apply>
      </AttributeAssignmentExpression>
    </ObligationExpression>
    <ObligationExpression ObligationId="urn:xacml-ucon:update:add" FulfillOn="Permit" Fulfill-phase="pre-access">
      <AttributeAssignmentExpression Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
          AttributeId="urn:example:last-active">
        <VariableReference VariableId="mine"/>
      </AttributeAssignmentExpression>
    </ObligationExpression>
    <!-- Each use puts the present in place of the session's entry. -->
    <ObligationExpression ObligationId="urn:xacml-ucon:update:remove" FulfillOn="Permit"
        Fulfill-phase="ongoing-access">
      <AttributeAssignmentExpression Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
          AttributeId="urn:example:last-active">
        <VariableReference VariableId="mine"/>
      </AttributeAssignmentExpression>
    </ObligationExpression>
    <ObligationExpression ObligationId="urn:xacml-ucon:update:set" FulfillOn="Permit" Fulfill-phase="ongoing-access">
      <AttributeAssignmentExpression Category="urn:xacml-ucon:category:session" AttributeId="urn:example:last-active">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:dateTime-one-and-only">
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:environment"
              AttributeId="urn:oasis:names:tc:xacml:1.0:environment:current-dateTime"
              DataType="http://www.w3.org/2001/XMLSchema#dateTime" MustBePresent="true"/>
        </Apply>
      </AttributeAssignmentExpression>
    </ObligationExpression>
    <ObligationExpression ObligationId="urn:xacml-ucon:update:add" FulfillOn="Permit" Fulfill-phase="ongoing-access">
      <AttributeAssignmentExpression Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
          AttributeId="urn:example:last-active">
        <VariableReference VariableId="mine"/>
      </AttributeAssignmentExpression>
    </ObligationExpression>
    <!-- The end gives the seat back, and so only one session is dropped. -->
    <ObligationExpression ObligationId="urn:xacml-ucon:update:remove" FulfillOn="Permit" Fulfill-phase="post-access">
      <AttributeAssignmentExpression Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
          AttributeId="urn:example:last-active">
        <VariableReference VariableId="mine"/>
      </AttributeAssignmentExpression>
    </ObligationExpression>
  </ObligationExpressions>
</Policy>
