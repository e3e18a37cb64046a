<#-- The short forms of DuckDB, QuestDB and IoTDB. ShorthandTokens deals with the tokens here. -->
<#assign settings = {
  "imports": [
    "dev.lockstep.dialect.internal.function.PeriodSpellings",
    "dev.lockstep.dialect.internal.join.PositionalJoin",
    "dev.lockstep.dialect.internal.shorthand.AllColumns",
    "dev.lockstep.dialect.internal.shorthand.PivotSyntax",
    "dev.lockstep.dialect.internal.shorthand.SampleSyntax",
    "dev.lockstep.dialect.internal.shorthand.StarOptions",
    "dev.lockstep.dialect.internal.shorthand.SummarizeSyntax",
    "dev.lockstep.dialect.internal.shorthand.UnionByName"
  ],
  "keywords": ["PIVOT_BEFORE_TABLE", "SUMMARIZE_BEFORE_TABLE", "USING_BEFORE_SAMPLE"],
  "binaryOperatorsTokens": [
    '< DOUBLE_EQ: "==" >',
    '< ASSIGN: ":=" >',
    '< VARIABLE: "@" <LETTER> (<LETTER> | <DIGIT>)* >'
  ]
}>
<#assign words = {"POSITIONAL": ["JOIN"]}>
<#assign edits = [
  ["        SqlByRewriter.rewrite(select, by);\n", "$0        endSelect(select);\n"],
  ["|   <MINUS> { return SqlStdOperatorTable.UNARY_MINUS; }\n", "$0|   <TILDE> { return InfixOperator.BIT_NOT; }\n"],
  ["LOOKAHEAD(TimeJoinKind()) e2", "LOOKAHEAD(<POSITIONAL>) e2 = PositionalJoin(e) { return e2; }\n|\n    $0"],
  ["                nodeList = ParenthesizedQueryOrCommaList(ExprContext.ACCEPT_NONCURSOR)\n",
   "                ( LOOKAHEAD(<LPAREN>) $0 | nodeList = BarePeriod(op) )\n"],
  ["    e = SelectExpression()\n    (\n        [ <AS>",
   "    e = SelectExpression() { e = StarOptions.read(this, e); }\n    (\n        [ <AS>"],
  ["        e = ArrayConstructor()\n    |\n", "$0        e = ListLiteral()\n    |\n"],
  ["    <GROUP> { s = span(); }\n    <BY>\n",
   "$0    { if (getToken(1).kind == ALL && AllColumns.endsGroupBy(getToken(2).image)) return GroupByAll(); }\n"],
  ["    e = Expression(ExprContext.ACCEPT_SUB_QUERY)\n    (\n        [ <AS>\n            (\n",
   "    ( <ALL> { e = AllColumns.at(getPos()); } | e = Expression(ExprContext.ACCEPT_SUB_QUERY) )\n    (\n        [ <AS>\n            (\n"],
  ["            <ALL> { return SqlStdOperatorTable.UNION_ALL; }\n        |   <DISTINCT> { return SqlStdOperatorTable.UNION; }\n        |   { return",
   "            <ALL> [ <BY> <NAME> { return UnionByName.ALL; } ] { return SqlStdOperatorTable.UNION_ALL; }
        |   [ <DISTINCT> ] [ <BY> <NAME> { return UnionByName.DISTINCT; } ] { return"],
  ["SqlNode Pivot(SqlNode tableRef) :\n{\n",
   "$0    final SqlNode known = PivotSyntax.readClause(this, tableRef);
    if (known != null) return known;\n"],
  ["    e = TableConstructor() { return e; }\n", "$0|\n    e = PivotStatement() { return e; }\n"]
]>
<#macro productions>
SqlNode ListLiteral() :
{
    final Span s;
    final SqlNodeList elements;
}
{
    <LBRACKET> { s = span(); } elements = ExpressionCommaList(s, ExprContext.ACCEPT_SUB_QUERY) <RBRACKET> {
        return SqlStdOperatorTable.ARRAY_VALUE_CONSTRUCTOR.createCall(s.end(this), elements.getList());
    }
}

/** Parses what follows an IN without parentheses. */
SqlNodeList BarePeriod(SqlOperator operator) :
{
    SqlNode period;
    SqlNode operand;
}
{
    { if (!(operator.kind == SqlKind.IN || operator.kind == SqlKind.NOT_IN)) jj_consume_token(LPAREN); }
    period = Expression3(ExprContext.ACCEPT_SUB_QUERY)
    (
        LOOKAHEAD(1) <CONCAT> operand = Expression3(ExprContext.ACCEPT_SUB_QUERY) {
            period = SqlStdOperatorTable.CONCAT.createCall(Span.of(period).end(this), period, operand);
        }
    |
        LOOKAHEAD(1) <DOUBLE_COLON> operand = DataType() {
            period = SqlStdOperatorTable.CAST.createCall(Span.of(period).end(this), period, operand);
        }
    )*
    { return PeriodSpellings.bare(period); }
}

SqlNodeList GroupByAll() :
{
}
{
    <ALL> { return new SqlNodeList(ImmutableList.of(AllColumns.at(getPos())), getPos()); }
}

SqlNode PivotStatement() :
{
}
{
    <PIVOT_BEFORE_TABLE> { return PivotSyntax.readStatement(this); }
|
    <SUMMARIZE_BEFORE_TABLE> { return SummarizeSyntax.read(this); }
}

SqlNode PositionalJoin(SqlNode left) :
{
    final SqlParserPos position;
    final SqlNode right;
}
{
    <POSITIONAL> { position = getPos(); } <JOIN> right = TableRef() {
        return PositionalJoin.of(left, right, position);
    }
}

/** Reads a PIVOT after WHERE, and USING SAMPLE. */
JAVACODE SqlSelect endSelect(SqlSelect select) {
    if (getToken(1).kind == PIVOT && select.getWhere() != null && select.getGroup() == null) {
        select.setFrom(Pivot(ShortQueries.selectAll(select.getFrom(), select.getWhere())));
        select.setWhere(null);
    }
    SampleSyntax.read(this, select);
    return select;
}
</#macro>
