<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" PolicyId="certificate-revoked" Version="1.0"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:deny-overrides">
  <Description>
    Project members read the project's files for as long as their certificate is not revoked.
  </Description>
  <Target>
    <AnyOf>
      <AllOf>
        <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">project-files</AttributeValue>
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
              AttributeId="urn:oasis:names:tc:xacml:1.0:resource:resource-id"
              DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
        </Match>
      </AllOf>
    </AnyOf>
  </Target>

  <!-- An ongoing rule is evaluated at the start, and again whenever something that it read changes. Anything but
       Permit revokes the session. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:ongoing-authorization:member" Effect="Permit">
    <Target>
      <AnyOf>
        <AllOf>
          <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
            <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">project member</AttributeValue>
            <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
                AttributeId="urn:oasis:names:tc:xacml:2.0:subject:role"
                DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"
                AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:immutable"/>
          </Match>
        </AllOf>
      </AnyOf>
    </Target>
  </Rule>

  <!-- The list is a stored attribute that an administrator writes. It is immutable because no use changes it. A
       request without a serial number makes this rule Indeterminate, and is refused. -->
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:ongoing-authorization:revoked" Effect="Deny">
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:string-is-in">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:string-one-and-only">
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
              AttributeId="urn:example:serial" DataType="http://www.w3.org/2001/XMLSchema#string"
              MustBePresent="true" AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:immutable"/>
        </Apply>
        <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:environment"
            AttributeId="urn:example:revoked-serials" DataType="http://www.w3.org/2001/XMLSchema#string"
            MustBePresent="false" AttributeClass="urn:oasis:names:tc:xacml:3.0:attribute-class:immutable"/>
      </Apply>
    </Condition>
  </Rule>
</Policy>
