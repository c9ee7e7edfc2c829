<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" xmlns:ucon="urn:xacml-ucon:1.0"
    PolicyId="click-every-30-minutes" Version="1.0"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:permit-overrides">
  <Description>
    The game goes on while the player clicks an advertisement every 30 minutes. Each start sets the playing time back
    to nothing.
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

  <!-- With an Interval, the PEP must report the obligation anew within each one. A lapse revokes the session. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:ongoing-obligation:click" Effect="Permit">
    <ObligationExpressions>
      <ObligationExpression ObligationId="urn:example:click-advertisement" FulfillOn="Permit"
          Fulfill-phase="ongoing-access" ucon:Interval="PT30M">
        <!-- The PEP is told the value that the pre-update has just written. -->
        <AttributeAssignmentExpression AttributeId="urn:example:playing-since">
          <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:dateTime-one-and-only">
            <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
                AttributeId="urn:example:playing-since" DataType="http://www.w3.org/2001/XMLSchema#dateTime"
                MustBePresent="true" AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:pre-mutable"/>
          </Apply>
        </AttributeAssignmentExpression>
      </ObligationExpression>
    </ObligationExpressions>
  </Rule>

  <!-- The playing time is kept as the moment that it counts from, so nothing has to update it during the game. -->
  <ObligationExpressions>
    <ObligationExpression ObligationId="urn:xacml-ucon:update:set" FulfillOn="Permit" Fulfill-phase="pre-access">
      <AttributeAssignmentExpression Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
          AttributeId="urn:example:playing-since">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:dateTime-one-and-only">
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:environment"
              AttributeId="urn:oasis:names:tc:xacml:1.0:environment:current-dateTime"
              DataType="http://www.w3.org/2001/XMLSchema#dateTime" MustBePresent="true"/>
        </Apply>
      </AttributeAssignmentExpression>
    </ObligationExpression>
  </ObligationExpressions>
</Policy>
