<#-- What other systems write in and before OVER, and Calcite's grammar lacks. -->
<#assign settings = {"imports": ["dev.lockstep.dialect.internal.over.OverSyntax"]}>
<#assign words = {}>
<#assign edits = [
  <#-- GROUPS frames. -->
  ["    final SqlNode lowerBound, upperBound;\n", "$0    boolean groups = false;\n"],
  ["            <RANGE> { isRows = SqlLiteral.createBoolean(false, getPos()); }",
   "            ( <RANGE> | <GROUPS> { groups = true; } ) { isRows = SqlLiteral.createBoolean(false, getPos()); }"],
  ["            isRows, lowerBound, upperBound, allowPartial,",
   "            isRows, groups ? OverSyntax.inGroups(lowerBound) : lowerBound,
            groups ? OverSyntax.inGroups(upperBound) : upperBound, allowPartial,"],
  ["    e = Expression(ExprContext.ACCEPT_NON_QUERY)\n    (\n        <PRECEDING> {",
   "    e = FrameOffset()\n    (\n        <PRECEDING> {"],
  ["    |\n        {\n            isRows = SqlLiteral.createBoolean(false, SqlParserPos.ZERO);",
   "    |
        LOOKAHEAD({ OverSyntax.isCumulative(getToken(1).image) })
        <IDENTIFIER> {
            isRows = SqlLiteral.createBoolean(true, getPos());
            exclude = SqlWindow.createExcludeNoOthers(getPos());
            lowerBound = SqlWindow.createUnboundedPreceding(getPos());
            upperBound = null;
        }\n$0"],
  <#-- A subquery may be a partition key. -->
  ["partitionList = ExpressionCommaList(s1, ExprContext.ACCEPT_NON_QUERY)\n    |   { partitionList = SqlNodeList.EMPTY; }\n    )\n    (\n        orderList = OrderBy(true)\n    |   { orderList = SqlNodeList.EMPTY; }\n    )\n    (\n        (\n",
   "partitionList = ExpressionCommaList(s1, ExprContext.ACCEPT_SUB_QUERY)\n    |   { partitionList = SqlNodeList.EMPTY; }\n    )\n    (\n        orderList = OrderBy(true)\n    |   { orderList = SqlNodeList.EMPTY; }\n    )\n    (\n        (\n"],
  <#-- IGNORE NULLS inside the parentheses. -->
  ["        AddArg(list, exprContext)\n    )*\n    <RPAREN>\n    {\n        return list;",
   "        AddArg(list, exprContext)\n    )*\n    [ InnerNullTreatment(list) ]\n    <RPAREN>\n    {\n        return list;"],
  ["        call = NamedCall()\n", "        call = NamedCall() { call = OverSyntax.hoistNullTreatment(call); }\n"]
]>
<#macro productions>
SqlNode FrameOffset() :
{
    final SqlNode offset;
    final Token amount;
}
{
    LOOKAHEAD({ OverSyntax.isDuration(getToken(1).image, getToken(2).image) })
    ( <UNSIGNED_INTEGER_LITERAL> | <QUOTED_STRING> ) {
        amount = token;
        return OverSyntax.duration(amount.image, getNextToken().image, getPos());
    }
|
    offset = Expression(ExprContext.ACCEPT_NON_QUERY) { return offset; }
}

/** Wraps the last argument, from where it is moved to the call. */
void InnerNullTreatment(List<SqlNode> arguments) :
{
    final Pair<SqlParserPos, SqlOperator> treatment;
}
{
    treatment = NullTreatment() {
        arguments.add(treatment.right.createCall(treatment.left, arguments.remove(arguments.size() - 1)));
    }
}
</#macro>
