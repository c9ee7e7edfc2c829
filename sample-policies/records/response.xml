<?xml version="1.0" encoding="UTF-8"?>
<Response xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17">
  <Result>
    <Decision>Permit</Decision>
    <Status>
      <StatusCode Value="urn:oasis:names:tc:xacml:1.0:status:ok"/>
    </Status>
    <Obligations>
      <Obligation ObligationId="urn:example:obligation:log-access">
        <AttributeAssignment AttributeId="urn:example:user" DataType="http://www.w3.org/2001/XMLSchema#string">alice</AttributeAssignment>
        <AttributeAssignment AttributeId="urn:example:record" DataType="http://www.w3.org/2001/XMLSchema#string">record-7</AttributeAssignment>
      </Obligation>
    </Obligations>
  </Result>
</Response>
