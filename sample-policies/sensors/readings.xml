<?xml version="1.0" encoding="UTF-8"?>
<PolicySet xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17"
    PolicySetId="sensors:readings" Version="1.0"
    PolicyCombiningAlgId="urn:oasis:names:tc:xacml:1.0:policy-combining-algorithm:first-applicable">
  <Description>Adds to a Permit the certificate's status, and each reading under the id of its resource. A stale one is left out.</Description>
  <Target/>
  <PolicySetIdReference>sensors</PolicySetIdReference>
  <AdviceExpressions>
    <AdviceExpression AdviceId="urn:xacml-ucon:advice:reading" AppliesTo="Permit">
      <AttributeAssignmentExpression AttributeId="urn:xacml-ucon:subject:certificate-status">
        <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
            AttributeId="urn:xacml-ucon:subject:certificate-status" DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
      </AttributeAssignmentExpression>
      <AttributeAssignmentExpression AttributeId="temp">
        <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:environment"
            AttributeId="urn:example:temperature" DataType="http://www.w3.org/2001/XMLSchema#double" MustBePresent="false"/>
      </AttributeAssignmentExpression>
      <AttributeAssignmentExpression AttributeId="light">
        <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:environment"
            AttributeId="urn:example:light" DataType="http://www.w3.org/2001/XMLSchema#integer" MustBePresent="false"/>
      </AttributeAssignmentExpression>
    </AdviceExpression>
  </AdviceExpressions>
</PolicySet>
