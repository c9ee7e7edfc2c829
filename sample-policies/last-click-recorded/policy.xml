<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" PolicyId="last-click-recorded" Version="1.0"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:permit-overrides">
  <Description>
    The game shows an advertisement, and records each click on it. Half an hour without one stops the game.
  </Description>
  <Target>
    <AnyOf>
      <AllOf>
        <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">game</AttributeValue>
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
              AttributeId="urn:oasis:names:tc:xacml:1.0:resource:resource-id"
              DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
        </Match>
      </AllOf>
    </AnyOf>
  </Target>

  <VariableDefinition VariableId="half-an-hour-ago">
    <Apply FunctionId="urn:oasis:names:tc:xacml:3.0:function:dateTime-subtract-dayTimeDuration">
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:dateTime-one-and-only">
        <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:environment"
            AttributeId="urn:oasis:names:tc:xacml:1.0:environment:current-dateTime"
            DataType="http://www.w3.org/2001/XMLSchema#dateTime" MustBePresent="true"/>
      </Apply>
      <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#dayTimeDuration">PT30M</AttributeValue>
    </Apply>
  </VariableDefinition>

  <!-- The start or the last click must be recent. The session is revoked the moment that neither is, with no call on
       it. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:ongoing-obligation:recent-click" Effect="Permit">
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:3.0:function:any-of">
        <Function FunctionId="urn:oasis:names:tc:xacml:1.0:function:dateTime-less-than"/>
        <VariableReference VariableId="half-an-hour-ago"/>
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:dateTime-union">
          <AttributeDesignator Category="urn:xacml-ucon:category:session"
              AttributeId="urn:xacml-ucon:session:start-time" DataType="http://www.w3.org/2001/XMLSchema#dateTime"
              MustBePresent="true"/>
          <AttributeDesignator Category="urn:xacml-ucon:category:session" AttributeId="urn:example:last-click"
              DataType="http://www.w3.org/2001/XMLSchema#dateTime" MustBePresent="false"
              AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:ongoing-mutable"/>
        </Apply>
      </Apply>
    </Condition>
  </Rule>

  <ObligationExpressions>
    <ObligationExpression ObligationId="urn:example:show-advertisement" FulfillOn="Permit"
        Fulfill-phase="ongoing-access"/>
    <!-- The PEP sends each click as a use. Without an Interval, an ongoing update runs at each use. -->
    <ObligationExpression ObligationId="urn:xacml-ucon:update:set" FulfillOn="Permit" Fulfill-phase="ongoing-access">
      <AttributeAssignmentExpression Category="urn:xacml-ucon:category:session" AttributeId="urn:example:last-click">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:dateTime-one-and-only">
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:environment"
              AttributeId="urn:oasis:names:tc:xacml:1.0:environment:current-dateTime"
              DataType="http://www.w3.org/2001/XMLSchema#dateTime" MustBePresent="true"/>
        </Apply>
      </AttributeAssignmentExpression>
    </ObligationExpression>
  </ObligationExpressions>
</Policy>
