<#-- One row of each key: LATEST ON, LATEST BY, DISTINCT ON and COLS. -->
<#assign settings = {
  "imports": [
    "dev.lockstep.dialect.internal.latest.DistinctOn",
    "dev.lockstep.dialect.internal.latest.LatestOn",
    "dev.lockstep.dialect.internal.latest.SelectedValues"
  ],
  "keywords": ["LATEST_BEFORE_KEYS"]
}>
<#assign words = {
  "COLS": ["MIN", "MAX", "FIRST", "LAST", "IDENTIFIER", "AVG", "SUM", "COUNT"]?map(f -> "LPAREN " + f + " LPAREN")
}>
<#assign edits = [
  ["        <FROM> fromClause = FromClause()\n        ( where = Where() | { where = null; } )\n",
   "        <FROM> fromClause = FromClause()\n        where = WhereAndLatest()\n"],
  ["    final SqlNode qualify;\n", "$0    SqlNodeList distinctOn = null;\n"],
  ["    (\n        keyword = AllOrDistinct() { keywords.add(keyword); }\n",
   "    (
        LOOKAHEAD(2) <DISTINCT> <ON> <LPAREN>
        distinctOn = ExpressionCommaList(span(), ExprContext.ACCEPT_SUB_QUERY) <RPAREN>
    |
        keyword = AllOrDistinct() { keywords.add(keyword); }\n"],
  ["        final SqlSelect select = new SqlSelect(s.end(this), keywordList,\n",
   "        SelectedValues.spread(selectList);
        if (distinctOn != null) selectList.add(DistinctOn.item(distinctOn));\n$0"],
  ["        LOOKAHEAD(<FIRST> | <LAST>) node", "        node = Cols() { return node; }\n    |\n$0"]
]>
<#macro productions>
/** Parses WHERE, with LATEST BY before it or LATEST ON after it. */
SqlNode WhereAndLatest() :
{
    SqlNode where = null;
    SqlNode time = null;
    SqlParserPos position = null;
    final List<SqlNode> keys = new ArrayList<SqlNode>();
}
{
    (
        LOOKAHEAD(2) <LATEST_BEFORE_KEYS> { position = getPos(); } LatestKeys(keys) [ where = Where() ]
    |
        [ where = Where() ]
        [
            <LATEST_BEFORE_KEYS> { position = getPos(); }
            [ <ON> time = CompoundIdentifier() <PARTITION> ] LatestKeys(keys)
            {
                if (getToken(1).kind == WHERE) {
                    throw new StatementException(position, "Write WHERE before LATEST ON, or filter the latest rows in an outer query");
                }
            }
        ]
    )
    { return position == null ? where : LatestOn.where(where, time, keys, position); }
}

void LatestKeys(List<SqlNode> keys) :
{
}
{
    <BY> AddExpression(keys, ExprContext.ACCEPT_SUB_QUERY)
    ( <COMMA> AddExpression(keys, ExprContext.ACCEPT_SUB_QUERY) )*
}

SqlNode Cols() :
{
    final Span s;
    final SqlNode selection;
    final List<SqlNode> items = new ArrayList<SqlNode>();
}
{
    <COLS> { s = span(); } <LPAREN> selection = Expression(ExprContext.ACCEPT_NON_QUERY)
    ( <COMMA> AddSelectItem(items) )+ <RPAREN> {
        return SelectedValues.columns(selection, items, s.end(this));
    }
}
</#macro>
