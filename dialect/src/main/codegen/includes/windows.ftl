<#-- Partitions, time windows and their functions. -->
<#assign settings = {
  "imports": [
    "dev.lockstep.dialect.internal.window.ExternalWindows",
    "dev.lockstep.dialect.internal.window.FillMethod",
    "dev.lockstep.dialect.internal.window.SelectModes",
    "dev.lockstep.dialect.internal.window.SeriesClause",
    "dev.lockstep.dialect.internal.window.SeriesClauseSyntax",
    "dev.lockstep.dialect.internal.window.WindowLimits",
    "dev.lockstep.dialect.internal.window.WindowsInFrom"
  ]
}>
<#assign count = ["UNSIGNED_INTEGER_LITERAL", "HOOK", "MINUS UNSIGNED_INTEGER_LITERAL"]>
<#assign words = {
  "ALIGN": ["TO"],
  "COUNT_WINDOW": ["LPAREN"],
  "EVENT_WINDOW": ["START"],
  "EXTERNAL_WINDOW": ["LPAREN"],
  "FILL": ["LPAREN", "METHOD"],
  "SAMPLE": ["BY"],
  "SESSION": ["LPAREN"],
  "SLIDING": ["LPAREN"],
  "SLIMIT": count,
  "SOFFSET": count,
  "STATE_WINDOW": ["LPAREN"],
  "SURROUND": ["LPAREN"],
  "TRUE_FOR": ["LPAREN"],
  "UNIQUE": ["LPAREN SELECT", "LPAREN WITH", "LPAREN VALUES", "LPAREN LPAREN SELECT"],
  "ZEROTH_STATE": ["LPAREN"]
}>
<#assign edits = [
  ["        ( groupBy = GroupBy() | { groupBy = null; } )\n", "        groupBy = GroupByAfterClauses()\n"],
  ["    |   { orderBy = null; }\n    )\n    [\n", "    |   { orderBy = null; }\n    )\n    [ PartitionLimit(e) ]\n    [\n"],
  ["    SqlNode[] offsetFetch = {null, null};\n}\n{\n", "$0    [ LOOKAHEAD(2) <FILL> <METHOD> { e = FillMethod.read(this, e); } ]\n"],
  ["    final SqlNodeList by;\n", "$0    final SelectModes modes;\n"],
  ["    AddSelectItem(selectList)\n    ( <COMMA>", "    { modes = new SelectModes(this); }\n$0"],
  ["        SqlByRewriter.rewrite(select, by);\n", "$0        modes.apply(select);\n        ExternalWindows.join(select);\n"],
  ["SqlNode TableFunctionCall() :\n{\n",
   "$0    final SqlNode windows = WindowsInFrom.readEnclosed(this);
    if (windows != null) return windows;\n"],
  <#-- TDengine's hints need no commas. -->
  ["[ <HINT_BEG> AddHint(hints) ( <COMMA> AddHint(hints) )*", "[ <HINT_BEG> AddHint(hints) ( [ <COMMA> ] AddHint(hints) )*"],
  ["    SqlUnnestOperator unnestOp = SqlStdOperatorTable.UNNEST;\n", "$0    final Token first = getToken(1);\n"],
  ["        LOOKAHEAD(<RANGE> <LPAREN>) <RANGE>",
   "        LOOKAHEAD(2, { WindowsInFrom.comesNext(this) }) ( <IDENTIFIER> | <SESSION> | <HOP> | <TUMBLE> ) <LPAREN> { tableRef = WindowsInFrom.read(this, first); }\n    |\n$0"],
  <#-- FIRST and LAST are aggregates, which MATCH_RECOGNIZE tells by their names. -->
  ["        node = MatchRecognizeFunctionCall() { return node; }\n",
   "        LOOKAHEAD(<FIRST> | <LAST>) node = FirstOrLast() { return node; }\n    |\n$0"],
  <#-- SESSION is still the name of a table function. -->
  ["    name = CompoundIdentifier() {\n        s = span();\n    }\n    <LPAREN>\n    [\n        AddArg0",
   "    ( name = CompoundIdentifier() | <SESSION> { name = new SqlIdentifier(token.image, getPos()); } ) {\n        s = span();\n    }\n    <LPAREN>\n    [\n        AddArg0"]
]>

<#macro productions>
/** Parses what comes between WHERE and HAVING. Our clauses ride in the list as marker calls. */
SqlNodeList GroupByAfterClauses() :
{
    final List<SqlNode> clauses = new ArrayList<SqlNode>();
    SqlNodeList groupBy = null;
}
{
    [ PartitionBy(clauses) ]
    ( LOOKAHEAD(1, { getToken(2).kind != METHOD }) ( WindowPart(clauses) | SampleBy(clauses) ) )*
    [ groupBy = GroupBy() ]
    { return SeriesClauseSyntax.groupBy(clauses, groupBy); }
}

void PartitionBy(List<SqlNode> clauses) :
{
    final SqlParserPos position;
    final List<SqlNode> keys = new ArrayList<SqlNode>();
}
{
    <PARTITION> { position = getPos(); } <BY>
    AddExpression(keys, ExprContext.ACCEPT_SUB_QUERY)
    ( <COMMA> AddExpression(keys, ExprContext.ACCEPT_SUB_QUERY) )*
    { clauses.add(SeriesClause.PARTITION_BY.call(position, keys)); }
}

void WindowPart(List<SqlNode> clauses) :
{
    final SqlParserPos position;
    final SeriesClause clause;
    final SqlNode windows;
    final SqlIdentifier alias;
    final List<SqlNode> operands = new ArrayList<SqlNode>();
}
{
    (
        (
            <INTERVAL> { clause = SeriesClause.INTERVAL; }
        |   <SLIDING> { clause = SeriesClause.SLIDING; }
        |   <SESSION> { clause = SeriesClause.SESSION; }
        |   <STATE_WINDOW> { clause = SeriesClause.STATE_WINDOW; }
        |   <COUNT_WINDOW> { clause = SeriesClause.COUNT_WINDOW; }
        |   <EXTEND> { clause = SeriesClause.EXTEND; }
        |   <ZEROTH_STATE> { clause = SeriesClause.ZEROTH_STATE; }
        |   <RANGE> { clause = SeriesClause.RANGE; }
        |   <EVERY> { clause = SeriesClause.EVERY; }
        |   <FILL> { clause = SeriesClause.FILL; }
        |   <SURROUND> { clause = SeriesClause.SURROUND; }
        )
        { position = getPos(); }
        <LPAREN> AddClauseOperand(operands) ( <COMMA> AddClauseOperand(operands) )* <RPAREN>
    |
        <TRUE_FOR> { clause = SeriesClause.TRUE_FOR; position = getPos(); operands.addAll(WindowLimits.read(this)); }
    |
        <EXTERNAL_WINDOW> { clause = SeriesClause.EXTERNAL_WINDOW; position = getPos(); }
        <LPAREN> windows = ParenthesizedExpression(ExprContext.ACCEPT_QUERY) [ <AS> ] alias = SimpleIdentifier() <RPAREN> {
            operands.add(SqlStdOperatorTable.AS.createCall(position, windows, alias));
        }
    |
        <EVENT_WINDOW> { clause = SeriesClause.EVENT_WINDOW; position = getPos(); }
        <START> <WITH> AddExpression(operands, ExprContext.ACCEPT_SUB_QUERY)
        <END> <WITH> AddExpression(operands, ExprContext.ACCEPT_SUB_QUERY)
    )
    { clauses.add(clause.call(position, operands)); }
}

void AddClauseOperand(List<SqlNode> operands) :
{
}
{
    LOOKAHEAD(<NEXT> | <NONE>) ( <NEXT> | <NONE> ) { operands.add(new SqlIdentifier(token.image, getPos())); }
|
    AddExpression(operands, ExprContext.ACCEPT_SUB_QUERY)
}

/** Parses SAMPLE BY, or the alignment that follows it and its FILL. */
void SampleBy(List<SqlNode> clauses) :
{
    final SqlParserPos position;
    SqlNode operand;
}
{
    <SAMPLE> { position = getPos(); } <BY> operand = SignedDuration() {
        clauses.add(SeriesClause.SAMPLE_BY.call(position, operand));
    }
    [ <FROM> operand = Expression(ExprContext.ACCEPT_SUB_QUERY) { clauses.add(SeriesClause.FROM.call(position, operand)); } ]
    [ <TO> operand = Expression(ExprContext.ACCEPT_SUB_QUERY) { clauses.add(SeriesClause.TO.call(position, operand)); } ]
|
    <ALIGN> { position = getPos(); } <TO>
    (
        LOOKAHEAD(<FIRST>) <FIRST> operand = SimpleIdentifier() {
            clauses.add(SeriesClauseSyntax.alignment(operand, SeriesClause.ALIGN_TO_FIRST_OBSERVATION, position));
        }
    |
        operand = SimpleIdentifier() {
            clauses.add(SeriesClauseSyntax.alignment(operand, SeriesClause.ALIGN_TO_CALENDAR, position));
        }
        [ <TIME> <ZONE> operand = StringLiteral() { clauses.add(SeriesClause.TIME_ZONE.call(position, operand)); } ]
        [ <WITH> <OFFSET> operand = StringLiteral() { clauses.add(SeriesClause.WITH_OFFSET.call(position, operand)); } ]
    )
}

void PartitionLimit(SqlNode query) :
{
    final SqlParserPos position;
    SqlNode limit;
    SqlNode offset = null;
}
{
    <SLIMIT> { position = getPos(); } limit = LimitBound()
    [
        <SOFFSET> offset = LimitBound()
    |
        LOOKAHEAD(2) <COMMA> { offset = limit; } limit = LimitBound()
    ]
    { SeriesClauseSyntax.limitPartitions(query, position, limit, offset); }
}

SqlNode FirstOrLast() :
{
    final SqlIdentifier name;
    final Span s;
    final List<SqlNode> operands = new ArrayList<SqlNode>();
    SqlNode call;
    final SqlNode filter;
    final SqlNode window;
    final SqlNodeList order;
}
{
    ( <FIRST> | <LAST> ) { s = span(); name = new SqlIdentifier(token.image, getPos()); }
    <LPAREN>
    (
        <STAR> { operands.add(SqlIdentifier.star(getPos())); }
    |
        AddExpression(operands, ExprContext.ACCEPT_SUB_QUERY)
        ( <COMMA> AddExpression(operands, ExprContext.ACCEPT_SUB_QUERY) )*
    )
    (
        <RPAREN> { call = SeriesClauseSyntax.firstOrLast(name, operands, s.end(this)); }
    |
        order = OrderBy(true) <RPAREN> { call = SelectedValues.inOrder(name, operands, order, s.end(this), language); }
    )
    [
        <FILTER> <LPAREN> <WHERE> filter = Expression(ExprContext.ACCEPT_SUB_QUERY) <RPAREN> {
            call = SqlStdOperatorTable.FILTER.createCall(s.end(this), call, filter);
        }
    ]
    [
        <OVER> ( window = SimpleIdentifier() | window = WindowSpecification() ) {
            call = SqlStdOperatorTable.OVER.createCall(s.end(this), call, window);
        }
    ]
    { return call; }
}
</#macro>
