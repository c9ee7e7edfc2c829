<?xml version="1.0" encoding="UTF-8"?>
<!--
  Who may see a patient's medical record.

      xacml decide -p policy.xml request.xml      ask one question
      xacml test .                                run the cases in tests/
      xacml serve policy.xml                      answer over HTTP

  A request describes an attempt with these attributes. Those under urn:example: are this clinic's own.

      subject    subject-id, role
      action     action-id: read or write
      resource   resource-id, type, patient, care-team (several values), sealed (a boolean)

  Under first-applicable the first rule that applies decides, so the order of the rules matters.
-->
<Policy xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17"
        PolicyId="medical-records" Version="1.0"
        RuleCombiningAlgId="urn:oasis:names:tc:xacml:1.0:rule-combining-algorithm:first-applicable">
  <Description>Patients read their own records. Their doctors read and write them, unless they are sealed.</Description>

  <!-- A target picks the requests that a policy or a rule is about. Any other request gets NotApplicable. -->
  <Target>
    <AnyOf>
      <AllOf>
        <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">medical-record</AttributeValue>
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
                               AttributeId="urn:example:record:type"
                               DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
        </Match>
      </AllOf>
    </AnyOf>
  </Target>

  <!-- Every attribute is a bag of values. This takes the user's one name out of its bag, for the rules to share. -->
  <VariableDefinition VariableId="user">
    <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:string-one-and-only">
      <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
                           AttributeId="urn:oasis:names:tc:xacml:1.0:subject:subject-id"
                           DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="true"/>
    </Apply>
  </VariableDefinition>

  <Rule RuleId="patient-reads-own-record" Effect="Permit">
    <Target>
      <AnyOf>
        <AllOf>
          <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
            <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">read</AttributeValue>
            <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:action"
                                 AttributeId="urn:oasis:names:tc:xacml:1.0:action:action-id"
                                 DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
          </Match>
        </AllOf>
      </AnyOf>
    </Target>
    <!-- A target compares an attribute with a constant. Comparing two attributes takes a condition. -->
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:string-is-in">
        <VariableReference VariableId="user"/>
        <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
                             AttributeId="urn:example:record:patient"
                             DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
      </Apply>
    </Condition>
  </Rule>

  <Rule RuleId="sealed-record-is-closed" Effect="Deny">
    <Target>
      <AnyOf>
        <AllOf>
          <!-- In a Deny rule, set MustBePresent. Without it, a request that left the attribute out would slip past
               the rule. With it, that request is Indeterminate, and the response names what is missing. -->
          <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:boolean-equal">
            <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#boolean">true</AttributeValue>
            <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
                                 AttributeId="urn:example:record:sealed"
                                 DataType="http://www.w3.org/2001/XMLSchema#boolean" MustBePresent="true"/>
          </Match>
        </AllOf>
      </AnyOf>
    </Target>
    <!-- Advice is a hint for the application, which may ignore it. -->
    <AdviceExpressions>
      <AdviceExpression AdviceId="urn:example:advice:tell-user" AppliesTo="Deny">
        <AttributeAssignmentExpression AttributeId="urn:example:message">
          <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">Ask the patient to unseal it.</AttributeValue>
        </AttributeAssignmentExpression>
      </AdviceExpression>
    </AdviceExpressions>
  </Rule>

  <Rule RuleId="care-team-reads-and-writes" Effect="Permit">
    <!-- Every AnyOf must hold, and one AllOf in each is enough: a doctor, and (read or write). -->
    <Target>
      <AnyOf>
        <AllOf>
          <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
            <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">doctor</AttributeValue>
            <AttributeDesignator Category="urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
                                 AttributeId="urn:oasis:names:tc:xacml:2.0:subject:role"
                                 DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
          </Match>
        </AllOf>
      </AnyOf>
      <AnyOf>
        <AllOf>
          <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
            <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">read</AttributeValue>
            <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:action"
                                 AttributeId="urn:oasis:names:tc:xacml:1.0:action:action-id"
                                 DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
          </Match>
        </AllOf>
        <AllOf>
          <Match MatchId="urn:oasis:names:tc:xacml:1.0:function:string-equal">
            <AttributeValue DataType="http://www.w3.org/2001/XMLSchema#string">write</AttributeValue>
            <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:action"
                                 AttributeId="urn:oasis:names:tc:xacml:1.0:action:action-id"
                                 DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
          </Match>
        </AllOf>
      </AnyOf>
    </Target>
    <Condition>
      <Apply FunctionId="urn:oasis:names:tc:xacml:1.0:function:string-is-in">
        <VariableReference VariableId="user"/>
        <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
                             AttributeId="urn:example:record:care-team"
                             DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="false"/>
      </Apply>
    </Condition>
    <!-- An obligation is an order: an application that cannot carry it out must refuse access. -->
    <ObligationExpressions>
      <ObligationExpression ObligationId="urn:example:obligation:log-access" FulfillOn="Permit">
        <AttributeAssignmentExpression AttributeId="urn:example:user">
          <VariableReference VariableId="user"/>
        </AttributeAssignmentExpression>
        <AttributeAssignmentExpression AttributeId="urn:example:record">
          <AttributeDesignator Category="urn:oasis:names:tc:xacml:3.0:attribute-category:resource"
                               AttributeId="urn:oasis:names:tc:xacml:1.0:resource:resource-id"
                               DataType="http://www.w3.org/2001/XMLSchema#string" MustBePresent="true"/>
        </AttributeAssignmentExpression>
      </ObligationExpression>
    </ObligationExpressions>
  </Rule>

  <!-- A rule with no target and no condition always applies. -->
  <Rule RuleId="nobody-else" Effect="Deny"/>
</Policy>
