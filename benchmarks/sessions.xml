<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" xmlns:ucon="urn:xacml-ucon:1.0" PolicyId="viewing" Version="1.0"
    RuleCombiningAlgId="urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:deny-overrides">
  <Description>The policy of the session benchmark. docs/benchmarks.md describes it.</Description>
  <Target/>
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:ongoing-authorization:suspended" Effect="Deny">
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:boolean-one-and-only">
        <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
            AttributeId="suspended" DataType="http://www.w3.org/2001/XMLSchema#boolean" MustBePresent="true" ucon:Default="false"/>
      </Apply>
    </Condition>
  </Rule>
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:ongoing-authorization:closed" Effect="Deny">
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:boolean-one-and-only">
        <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:environment"
            AttributeId="closed" DataType="http://www.w3.org/2001/XMLSchema#boolean" MustBePresent="true" ucon:Default="false"/>
      </Apply>
    </Condition>
  </Rule>
  <Rule RuleId="urn:oasis:names:tc:xacml:3.0:ongoing-condition:within-limits" Effect="Permit">
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:and">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-less-than">
          <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-one-and-only">
            <AttributeDesignator Category="urn:xacml-ucon:category:session"
                AttributeId="urn:xacml-ucon:session:elapsed-seconds" DataType="http://www.w3.org/2001/XMLSchema#integer" MustBePresent="true"/>
          </Apply>
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#integer">86400</AttributeValue>
        </Apply>
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-less-than">
          <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-one-and-only">
            <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
                AttributeId="used" DataType="http://www.w3.org/2001/XMLSchema#integer" MustBePresent="true" ucon:Default="0"/>
          </Apply>
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#integer">1000000</AttributeValue>
        </Apply>
      </Apply>
    </Condition>
  </Rule>
  <ObligationExpressions>
    <ObligationExpression ObligationId="urn:xacml-ucon:update:set" FulfillOn="Permit" Fulfill-phase="pre-access">
      <AttributeAssignmentExpression Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource" AttributeId="viewers">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-add">
          <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-one-and-only">
            <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
                AttributeId="viewers" DataType="http://www.w3.org/2001/XMLSchema#integer" MustBePresent="true" ucon:Default="0"/>
          </Apply>
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#integer">1</AttributeValue>
        </Apply>
      </AttributeAssignmentExpression>
    </ObligationExpression>
    <ObligationExpression ObligationId="urn:xacml-ucon:update:set" FulfillOn="Permit" Fulfill-phase="ongoing-access">
      <AttributeAssignmentExpression Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject" AttributeId="used">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-add">
          <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-one-and-only">
            <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
                AttributeId="used" DataType="http://www.w3.org/2001/XMLSchema#integer" MustBePresent="true" ucon:Default="0"/>
          </Apply>
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#integer">1</AttributeValue>
        </Apply>
      </AttributeAssignmentExpression>
    </ObligationExpression>
    <ObligationExpression ObligationId="urn:xacml-ucon:update:set" FulfillOn="Permit" Fulfill-phase="post-access">
      <AttributeAssignmentExpression Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource" AttributeId="viewers">
        <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-add">
          <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:integer-one-and-only">
            <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
                AttributeId="viewers" DataType="http://www.w3.org/2001/XMLSchema#integer" MustBePresent="true" ucon:Default="0"/>
          </Apply>
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#integer">-1</AttributeValue>
        </Apply>
      </AttributeAssignmentExpression>
    </ObligationExpression>
  </ObligationExpressions>
</Policy>
