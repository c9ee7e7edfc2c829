<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" PolicyId="office-hours" Version="1.0"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:permit-overrides">
  <Description>The ledger is open from 08:00 to 17:00 UTC. At 17:00 everybody is put out.</Description>
  <Target>
    <AnyOf>
      <AllOf>
        <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">ledger</AttributeValue>
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
              AttributeId="urn:oasis:names:tc:xacml:1.0:resource:resource-id"
              DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
        </Match>
      </AllOf>
    </AnyOf>
  </Target>

  <VariableDefinition VariableId="now">
    <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:time-one-and-only">
      <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:environment"
          AttributeId="urn:oasis:names:tc:xacml:1.0:environment:current-time"
          DataType="http://www.w3.org/2001/XMLSchema#time" MustBePresent="true"/>
    </Apply>
  </VariableDefinition>

  <!-- The session manager works out when a comparison with the clock will next change, and revokes at that moment
       with no call on the session. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:ongoing-condition:open" Effect="Permit">
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:and">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:time-greater-than-or-equal">
          <VariableReference VariableId="now"/>
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#time">08:00:00Z</AttributeValue>
        </Apply>
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:time-less-than">
          <VariableReference VariableId="now"/>
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#time">17:00:00Z</AttributeValue>
        </Apply>
      </Apply>
    </Condition>
  </Rule>
</Policy>
