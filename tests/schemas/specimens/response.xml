<!-- Every element and attribute of a response. -->
<Response xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17">
  <Result>
    <Decision>Indeterminate</Decision>
    <Status>
      <StatusCode Value="urn:major"><StatusCode Value="urn:minor"/></StatusCode>
      <StatusMessage>No name</StatusMessage>
      <StatusDetail>
        <MissingAttributeDetail Category="urn:category" AttributeId="urn:name" DataType="urn:type" Issuer="hr">
          <AttributeValue DataType="urn:type">Ada</AttributeValue>
        </MissingAttributeDetail>
      </StatusDetail>
    </Status>
    <Obligations>
      <Obligation ObligationId="urn:log">
        <AttributeAssignment AttributeId="urn:name" Category="urn:category" Issuer="hr" DataType="urn:type">Ada</AttributeAssignment>
      </Obligation>
    </Obligations>
    <AssociatedAdvice><Advice AdviceId="urn:hint"/></AssociatedAdvice>
    <Attributes Category="urn:category"/>
    <PolicyIdentifierList>
      <PolicyIdReference Version="1.0">urn:policy</PolicyIdReference>
      <PolicySetIdReference Version="1.0">urn:set</PolicySetIdReference>
    </PolicyIdentifierList>
  </Result>
</Response>
