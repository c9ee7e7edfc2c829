<!-- Every element and attribute of a policy, the rare ones too. It follows the grammar and means nothing. -->
<PolicySet xmlns="urn:oasis:names:tc:xacml:3.0:core:schema:wd-17" PolicySetId="urn:set" Version="1.0" PolicyCombiningAlgId="urn:alg" MaxDelegationDepth="2">
  <Description>A set</Description>
  <PolicyIssuer>
    <Content><card xmlns="urn:other"/></Content>
    <Attribute AttributeId="urn:name" IncludeInResult="false"><AttributeValue DataType="urn:type">Ada</AttributeValue></Attribute>
  </PolicyIssuer>
  <PolicySetDefaults><XPathVersion>urn:xpath</XPathVersion></PolicySetDefaults>
  <Target>
    <AnyOf>
      <AllOf>
        <Match MatchId="urn:equal">
          <AttributeValue DataType="urn:type" xml:lang="en-GB" xml:space="preserve" xml:base="urn:base">a</AttributeValue>
          <AttributeDesignator Category="urn:category" AttributeId="urn:name" DataType="urn:type" Issuer="hr" MustBePresent="true"/>
        </Match>
        <Match MatchId="urn:equal">
          <AttributeValue DataType="urn:type"><point xmlns="urn:other"/></AttributeValue>
          <AttributeSelector Category="urn:category" Path="/a" ContextSelectorId="urn:node" DataType="urn:type" MustBePresent="0"/>
        </Match>
      </AllOf>
    </AnyOf>
  </Target>
  <PolicySet PolicySetId="urn:inner" Version="2" PolicyCombiningAlgId="urn:alg"><Target/></PolicySet>
  <PolicyIdReference Version="1.*" EarliestVersion="1.+" LatestVersion="3">urn:policy</PolicyIdReference>
  <PolicySetIdReference Version="1.*" EarliestVersion="1.+" LatestVersion="3">urn:other-set</PolicySetIdReference>
  <CombinerParameters>
    <CombinerParameter ParameterName="weight"><AttributeValue DataType="urn:type">1</AttributeValue></CombinerParameter>
  </CombinerParameters>
  <PolicyCombinerParameters PolicyIdRef="urn:policy"/>
  <PolicySetCombinerParameters PolicySetIdRef="urn:inner"/>
  <Policy PolicyId="urn:policy" Version="1.2.3" RuleCombiningAlgId="urn:alg" MaxDelegationDepth="1">
    <Description>A policy</Description>
    <PolicyIssuer/>
    <PolicyDefaults><XPathVersion>urn:xpath</XPathVersion></PolicyDefaults>
    <Target/>
    <CombinerParameters/>
    <RuleCombinerParameters RuleIdRef="rule"/>
    <VariableDefinition VariableId="v"><AttributeValue DataType="urn:type">1</AttributeValue></VariableDefinition>
    <Rule RuleId="rule" Effect="Permit">
      <Description>A rule</Description>
      <Target/>
      <Condition>
        <Apply FunctionId="urn:any-of">
          <Description>A call</Description>
          <Function FunctionId="urn:equal"/>
          <VariableReference VariableId="v"/>
        </Apply>
      </Condition>
      <ObligationExpressions>
        <ObligationExpression ObligationId="urn:log" FulfillOn="Permit">
          <AttributeAssignmentExpression AttributeId="urn:name" Category="urn:category" Issuer="hr">
            <VariableReference VariableId="v"/>
          </AttributeAssignmentExpression>
        </ObligationExpression>
      </ObligationExpressions>
      <AdviceExpressions><AdviceExpression AdviceId="urn:hint" AppliesTo="Deny"/></AdviceExpressions>
    </Rule>
    <ObligationExpressions><ObligationExpression ObligationId="urn:log" FulfillOn="Deny"/></ObligationExpressions>
    <AdviceExpressions><AdviceExpression AdviceId="urn:hint" AppliesTo="Permit"/></AdviceExpressions>
  </Policy>
  <ObligationExpressions><ObligationExpression ObligationId="urn:log" FulfillOn="Deny"/></ObligationExpressions>
  <AdviceExpressions><AdviceExpression AdviceId="urn:hint" AppliesTo="Permit"/></AdviceExpressions>
</PolicySet>
