<#-- MATCH_RECOGNIZE, which RowPatternSyntax reads in place of Calcite's smaller one. -->
<#assign settings = {"imports": ["dev.lockstep.dialect.internal.pattern.RowPatternSyntax"]}>
<#assign words = {}>
<#assign edits = [
  ["            [\n              LOOKAHEAD(3)\n              tableRef = MatchRecognize(tableRef)\n            ]\n", ""],
  ["        [\n          LOOKAHEAD(3)\n          tableRef = MatchRecognize(tableRef)\n        ]\n", ""],
  ["    [ tableRef = Tablesample(tableRef) ]\n",
   "    [ LOOKAHEAD({ getToken(1).kind == MATCH_RECOGNIZE }) tableRef = RowPattern(tableRef) ]\n$0"],
  ["        <CLASSIFIER> { s = span(); } <LPAREN> <RPAREN> {\n            func = SqlStdOperatorTable.CLASSIFIER.createCall(s.end(this));\n        }\n",
   "        func = Classifier()\n"]
]>
<#macro productions>
SqlNode RowPattern(SqlNode table) :
{
    final SqlNode matches;
    final List<SqlNode> operands = new ArrayList<SqlNode>();
    final SqlNode alias;
    final SqlNodeList columns;
}
{
    <MATCH_RECOGNIZE> { matches = RowPatternSyntax.read(this, table); operands.add(matches); }
    (
        [ <AS> ] alias = SimpleIdentifier() { operands.add(alias); }
        [ columns = ParenthesizedSimpleIdentifierList() { operands.addAll(columns); } ]
        { return SqlStdOperatorTable.AS.createCall(Span.of(matches).end(this), operands); }
    |
        { return matches; }
    )
}

SqlCall Classifier() :
{
    final Span s;
    final List<SqlNode> operands = new ArrayList<SqlNode>();
    final SqlNode variable;
}
{
    <CLASSIFIER> { s = span(); } <LPAREN> [ variable = SimpleIdentifier() { operands.add(variable); } ] <RPAREN> {
        return SqlStdOperatorTable.CLASSIFIER.createCall(s.end(this), operands);
    }
}
</#macro>
