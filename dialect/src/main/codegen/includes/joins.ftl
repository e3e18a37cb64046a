<#-- Time joins, SEMI and ANTI joins, and TIMESTAMP(column) after a table. -->
<#assign settings = {
  "imports": [
    "dev.lockstep.dialect.internal.join.JoinForm",
    "dev.lockstep.dialect.internal.join.JoinSyntax",
    "dev.lockstep.dialect.internal.join.NearestSyntax"
  ],
  "keywords": ["LT_BEFORE_JOIN", "WINDOW_BEFORE_JOIN"]
}>
<#assign amount = ["DURATION", "UNSIGNED_INTEGER_LITERAL", "DECIMAL_NUMERIC_LITERAL",
  "MINUS DURATION", "MINUS UNSIGNED_INTEGER_LITERAL", "PLUS DURATION", "HOOK"]>
<#assign words = {
  "ANTI": ["JOIN"],
  "HORIZON": ["JOIN"],
  "IGNORE": ["NULLS"],
  "INTERPOLATE": ["JOIN"],
  "JLIMIT": amount,
  "LIST": ["LPAREN DURATION", "LPAREN MINUS", "LPAREN PLUS", "LPAREN UNSIGNED_INTEGER_LITERAL"],
  "NEAREST": ["JOIN"],
  "SEMI": ["JOIN"],
  "SPLICE": ["JOIN"],
  "STEP": ["DURATION", "UNSIGNED_INTEGER_LITERAL"],
  "TOLERANCE": ["DURATION", "UNSIGNED_INTEGER_LITERAL", "DECIMAL_NUMERIC_LITERAL",
    "MINUS DURATION", "INTERVAL QUOTED_STRING"],
  "WINDOW_OFFSET": ["LPAREN"],
  "WINDOW_TIME": ["LPAREN"]
}>
<#assign edits = [
  <#-- After a function at the end of ON, IGNORE NULLS is the join's. -->
  ["    private SqlConformance conformance;\n", "$0    private boolean inTimeJoinCondition;\n"],
  ["LOOKAHEAD(2) call = nullTreatment(call)",
   "LOOKAHEAD(2, { !inTimeJoinCondition || getToken(3).kind == OVER }) call = nullTreatment(call)"],
  ["SqlNode JoinTable(SqlNode e) :\n{\n", "$0    if (NearestSyntax.comesNext(this)) return NearestSyntax.read(this, e);\n"],
  ["SqlNode JoinOrCommaTable(SqlNode e) :\n{\n", "$0    if (NearestSyntax.comesNext(this)) return NearestSyntax.read(this, e);\n"],
  ["LOOKAHEAD(4)\n    natural = Natural()",
   "LOOKAHEAD(TimeJoinKind()) e2 = TimeJoin(e) { return e2; }\n|\n    $0"],
  ["    [\n        [ <AS> ] alias = SimpleIdentifier()\n        (\n            columnAliasList",
   "    [ LOOKAHEAD({ atTimeColumn() }) tableRef = TimeColumn(tableRef) ]\n$0"],
  ["    [ tableRef = Tablesample(tableRef) ]\n",
   "    [ LOOKAHEAD({ atTimeColumn() }) tableRef = TimeColumn(tableRef) ]\n$0"]
]>
<#macro productions>
JAVACODE boolean atTimeColumn() {
    return getToken(1).kind == TIMESTAMP && getToken(2).kind == LPAREN;
}

SqlNode TimeColumn(SqlNode table) :
{
    final SqlIdentifier column;
}
{
    <TIMESTAMP> <LPAREN> column = SimpleIdentifier() <RPAREN> {
        return ShortQueries.withTimeColumn(table, column);
    }
}

/** Parses the words up to and including JOIN. */
JoinSyntax TimeJoinKind() :
{
    final JoinSyntax join = new JoinSyntax(language);
    DurationLiteral tolerance;
}
{
    (
        ( <LEFT> { join.side(JoinForm.Side.LEFT); } | <RIGHT> { join.side(JoinForm.Side.RIGHT); } )
        ( <ASOF> { join.kind(JoinForm.Kind.ASOF); } | SidedJoinKind(join) )
    |
        SidedJoinKind(join)
    |
        <INNER>
        (
            <NEAREST> { join.kind(JoinForm.Kind.NEAREST); }
        |   <INTERPOLATE> { join.kind(JoinForm.Kind.INTERPOLATE); }
        )
    |
        <ASOF> { join.kind(JoinForm.Kind.ASOF); }
        [ <LPAREN> tolerance = Tolerance() <RPAREN> { join.keep(JoinForm.Keep.MATCHED); join.tolerance(tolerance); } ]
        [
            <INNER> { join.keep(JoinForm.Keep.MATCHED); }
        |   <LEFT> [ <OUTER> ] { join.keep(JoinForm.Keep.DRIVER); }
        |   <RIGHT> [ <OUTER> ] { join.keep(JoinForm.Keep.PROBE); }
        |   <FULL> [ <OUTER> ] { join.keep(JoinForm.Keep.BOTH); }
        |   <SEMI> { join.keep(JoinForm.Keep.MATCHED); join.hideProbe(); }
        |   <ANTI> { join.keep(JoinForm.Keep.UNMATCHED); join.hideProbe(); }
        ]
    |
        <LT_BEFORE_JOIN> { join.kind(JoinForm.Kind.LT); }
    |
        <SPLICE> { join.kind(JoinForm.Kind.SPLICE); }
    |
        <HORIZON> { join.kind(JoinForm.Kind.HORIZON); }
    )
    <JOIN> { join.at(getPos()); return join; }
}

void SidedJoinKind(JoinSyntax join) :
{
}
{
    <WINDOW_BEFORE_JOIN> { join.kind(JoinForm.Kind.WINDOW); }
|   <NEAREST> { join.kind(JoinForm.Kind.NEAREST); }
|   <INTERPOLATE> { join.kind(JoinForm.Kind.INTERPOLATE); }
|   <SEMI> { join.kind(JoinForm.Kind.SEMI); }
|   <ANTI> { join.kind(JoinForm.Kind.ANTI); }
}

SqlNode TimeJoin(SqlNode left) :
{
    final JoinSyntax join;
    final SqlNode right;
    final boolean outerCondition = inTimeJoinCondition;
    SqlNode first, second;
    SqlNodeList columns;
    DurationLiteral start, end;
}
{
    join = TimeJoinKind()
    right = TableRef1(ExprContext.ACCEPT_QUERY_OR_JOIN)
    { inTimeJoinCondition = true; }
    [ <MATCH_CONDITION> first = Expression(ExprContext.ACCEPT_SUB_QUERY) { join.matchCondition(first); } ]
    [
        <ON> first = Expression(ExprContext.ACCEPT_SUB_QUERY) { join.on(first); }
    |
        <USING> columns = ParenthesizedSimpleIdentifierList() { join.using(columns); }
    ]
    { inTimeJoinCondition = outerCondition; }
    [
        <WINDOW_TIME> <LPAREN> first = Expression(ExprContext.ACCEPT_NON_QUERY)
        <COMMA> second = Expression(ExprContext.ACCEPT_NON_QUERY) <RPAREN> { join.times(first, second); }
    ]
    [
        <WINDOW_OFFSET> <LPAREN> start = SignedDuration() <COMMA> end = SignedDuration() <RPAREN> {
            join.windowOffset(start, end);
        }
    |
        LOOKAHEAD(2) <RANGE> <BETWEEN> first = WindowBound() <AND> second = WindowBound() {
            join.range(first, second);
        }
        [ LOOKAHEAD({ JoinSyntax.isPrevailing(getToken(2).image) }) Prevailing(join) ]
    |
        LOOKAHEAD(2) Horizon(join)
    ]
    [ start = Tolerance() { join.tolerance(start); } ]
    [
        <JLIMIT> first = LimitBound() { join.limit(first); }
        [ LOOKAHEAD(2) <WITH> <TIES> { join.withTies(); } ]
    ]
    [ LOOKAHEAD(2) <WITH> <TIES> { join.withTies(); } ]
    [ <IGNORE> <NULLS> { join.ignoreNulls(getPos()); } ]
    { return join.build(left, right); }
}

DurationLiteral Tolerance() :
{
    final SqlNode interval;
    final DurationLiteral duration;
}
{
    <TOLERANCE>
    (
        duration = SignedDuration() { return duration; }
    |
        interval = IntervalLiteral() { return DurationLiteral.of((SqlLiteral) interval); }
    )
}

SqlNode WindowBound() :
{
    final SqlNode amount;
    String unit = null;
}
{
    LOOKAHEAD(2) <CURRENT> <ROW> { return JoinSyntax.zero(getPos()); }
|
    <UNBOUNDED> {
        if (true) {
            throw new StatementException(getPos(), "A window join needs two finite bounds");
        }
    }
|
    amount = BoundAmount() {
        if (!JoinSyntax.isDirection(getToken(1).image) && !JoinSyntax.isDirection(getToken(2).image)) {
            return JoinSyntax.timeBound(amount);
        }
    }
    [
        LOOKAHEAD({ getToken(1).kind != PRECEDING && getToken(1).kind != FOLLOWING })
        unit = Identifier()
    ]
    (
        <PRECEDING> { return JoinSyntax.bound(amount, unit, -1); }
    |
        <FOLLOWING> { return JoinSyntax.bound(amount, unit, 1); }
    )
}

/** Parses an expression that stops before AND. */
SqlNode BoundAmount() :
{
    final List<Object> list = new ArrayList<Object>();
    SqlOperator operator;
    SqlNode operand;
}
{
    operand = BoundOperand() { list.add(operand); }
    (
        (
            <PLUS> { operator = SqlStdOperatorTable.PLUS; }
        |   <MINUS> { operator = SqlStdOperatorTable.MINUS; }
        |   <STAR> { operator = SqlStdOperatorTable.MULTIPLY; }
        |   <SLASH> { operator = SqlStdOperatorTable.DIVIDE; }
        )
        { list.add(new SqlParserUtil.ToTreeListItem(operator, getPos())); }
        operand = BoundOperand() { list.add(operand); }
    )*
    { return SqlParserUtil.toTree(list); }
}

/** Unlike Calcite's operand, this takes no interval unit after a closing parenthesis. */
SqlNode BoundOperand() :
{
    final SqlNode operand;
}
{
    (
        <LPAREN> operand = Expression(ExprContext.ACCEPT_NON_QUERY) <RPAREN>
    |
        operand = AtomicRowExpression()
    )
    { return operand; }
}

void Prevailing(JoinSyntax join) :
{
}
{
    ( <INCLUDE> | <EXCLUDE> { join.excludePrevailing(); } ) <IDENTIFIER>
}

/** Parses an offset of HORIZON, where zero needs no unit. */
DurationLiteral HorizonOffset() :
{
    final DurationLiteral offset;
}
{
    LOOKAHEAD({ getToken(1).image.equals("0") })
    <UNSIGNED_INTEGER_LITERAL> { return JoinSyntax.zero(getPos()); }
|
    offset = SignedDuration() { return offset; }
}

void Horizon(JoinSyntax join) :
{
    final List<DurationLiteral> offsets = new ArrayList<DurationLiteral>();
    DurationLiteral first, last, step;
    final SqlIdentifier alias;
}
{
    (
        <RANGE> <FROM> first = HorizonOffset() <TO> last = HorizonOffset() <STEP> step = HorizonOffset() {
            join.horizonRange(first, last, step);
        }
    |
        <LIST> <LPAREN> first = HorizonOffset() { offsets.add(first); }
        ( <COMMA> first = HorizonOffset() { offsets.add(first); } )* <RPAREN> {
            join.horizonList(offsets);
        }
    )
    <AS> alias = SimpleIdentifier() { join.horizonAlias(alias); }
}
</#macro>
