<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" PolicyId="daytime-only" Version="1.0"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:permit-overrides">
  <Description>
    A render job may be started from 06:00 to 18:00 UTC. One that has started may run into the night.
  </Description>
  <Target>
    <AnyOf>
      <AllOf>
        <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">render-farm</AttributeValue>
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
              AttributeId="urn:oasis:names:tc:xacml:1.0:resource:resource-id"
              DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
        </Match>
      </AllOf>
    </AnyOf>
  </Target>

  <!-- A pre-condition is about the surroundings, and is evaluated once. In a session the time is the server's,
       whatever the request says. The range includes both ends, and may have a zone, as in 06:00:00+03:00. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:pre-condition:daytime" Effect="Permit">
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:2.0:function:time-in-range">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:time-one-and-only">
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:environment"
              AttributeId="urn:oasis:names:tc:xacml:1.0:environment:current-time"
              DataType="http://www.w3.org/2001/XMLSchema#time" MustBePresent="true"/>
        </Apply>
        <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#time">06:00:00Z</AttributeValue>
        <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#time">18:00:00Z</AttributeValue>
      </Apply>
    </Condition>
  </Rule>
</Policy>
