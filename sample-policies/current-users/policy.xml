<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" xmlns:ucon="urn:xacml-ucon:1.0"
    PolicyId="current-users" Version="1.0"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:permit-overrides">
  <Description>
    Whoever joins a room is put on its list of users, and may stay only while they are on it.
  </Description>
  <Target>
    <AnyOf>
      <AllOf>
        <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">join</AttributeValue>
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:action"
              AttributeId="urn:oasis:names:tc:xacml:1.0:action:action-id"
              DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
        </Match>
      </AllOf>
    </AnyOf>
  </Target>

  <VariableDefinition VariableId="user">
    <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:string-one-and-only">
      <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
          AttributeId="urn:oasis:names:tc:xacml:1.0:subject:subject-id"
          DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="true"
          AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:immutable"/>
    </Apply>
  </VariableDefinition>

  <!-- At the start, ongoing rules see the pre-updates, so a newcomer is already on the list. An administrator sends
       someone out by writing the list without them. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:ongoing-authorization:listed" Effect="Permit">
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:string-is-in">
        <VariableReference VariableId="user"/>
        <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
            AttributeId="urn:example:users" DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"
            AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:pre-mutable"/>
      </Apply>
    </Condition>
  </Rule>

  <ObligationExpressions>
    <!-- The entry lapses after eight hours. To take it out when the session ends, add a post-update as in
         at-most-ten. -->
    <ObligationExpression ObligationId="urn:xacml-ucon:update:add" FulfillOn="Permit" Fulfill-phase="pre-access"
        ucon:Expires="PT8H">
      <AttributeAssignmentExpression Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
          AttributeId="urn:example:users">
        <VariableReference VariableId="user"/>
      </AttributeAssignmentExpression>
    </ObligationExpression>
    <!-- The usage category keeps a value for each pair of a subject and a resource. -->
    <ObligationExpression ObligationId="urn:xacml-ucon:update:set" FulfillOn="Permit" Fulfill-phase="pre-access">
      <AttributeAssignmentExpression Category="urn:xacml-ucon:category:usage" AttributeId="urn:example:joined">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:dateTime-one-and-only">
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:environment"
              AttributeId="urn:oasis:names:tc:xacml:1.0:environment:current-dateTime"
              DataType="http://www.w3.org/2001/XMLSchema#dateTime" MustBePresent="true"/>
        </Apply>
      </AttributeAssignmentExpression>
    </ObligationExpression>
  </ObligationExpressions>
</Policy>
