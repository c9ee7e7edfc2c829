<?xml version="1.0" encoding="UTF-8"?>
<PolicySet xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17"
    PolicySetId="urn:example:library:root" Version="1.0"
    PolicyCombiningAlgId="urn:oasis:names:tc:xacml:3.0:policy-combining-algorithm:deny-unless-permit">
  <Description>Refers to role sets alone: a permission set here would apply to everybody.</Description>
  <Target/>
  <PolicySetIdReference>urn:example:library:role-set:member</PolicySetIdReference>
  <PolicySetIdReference>urn:example:library:role-set:librarian</PolicySetIdReference>
  <PolicySetIdReference>urn:example:library:role-set:treasurer</PolicySetIdReference>
  <PolicySetIdReference>urn:example:library:role-set:director</PolicySetIdReference>
</PolicySet>
