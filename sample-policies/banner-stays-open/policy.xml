<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" PolicyId="banner-stays-open" Version="1.0"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:1.0:rule-combining-algorithm:first-applicable">
  <Description>The radio is free for as long as its banner stays open. Subscribers see none.</Description>
  <Target>
    <AnyOf>
      <AllOf>
        <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">radio</AttributeValue>
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
              AttributeId="urn:oasis:names:tc:xacml:1.0:resource:resource-id"
              DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
        </Match>
      </AllOf>
    </AnyOf>
  </Target>

  <!-- The first rule that applies decides, so a subscriber never reaches the second. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:ongoing-obligation:subscriber" Effect="Permit">
    <Target>
      <AnyOf>
        <AllOf>
          <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
            <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">paid</AttributeValue>
            <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
                AttributeId="urn:example:plan" DataType="http://www.w3.org/2001/XMLSchema#string"
                MustBePresent="false" AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:immutable"/>
          </Match>
        </AllOf>
      </AnyOf>
    </Target>
  </Rule>

  <!-- An ongoing obligation holds until the PEP reports it unfulfilled, which revokes the session. It lasts to the
       end, even if its rule stops applying. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:ongoing-obligation:banner" Effect="Permit">
    <ObligationExpressions>
      <ObligationExpression ObligationId="urn:example:keep-banner-open" FulfillOn="Permit"
          Fulfill-phase="ongoing-access"/>
    </ObligationExpressions>
  </Rule>
</Policy>
