<!-- Every element and attribute of a request. -->
<Request xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" ReturnPolicyIdList="true" CombinedDecision="false">
  <RequestDefaults><XPathVersion>urn:xpath</XPathVersion></RequestDefaults>
  <Attributes Category="urn:category" xml:id="first">
    <Content><record xmlns="urn:other"/></Content>
    <Attribute AttributeId="urn:name" Issuer="hr" IncludeInResult="true"><AttributeValue DataType="urn:type">Ada</AttributeValue></Attribute>
  </Attributes>
  <MultiRequests>
    <RequestReference><AttributesReference ReferenceId="first"/></RequestReference>
  </MultiRequests>
</Request>
