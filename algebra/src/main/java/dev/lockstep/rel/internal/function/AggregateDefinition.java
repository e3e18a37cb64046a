package dev.lockstep.rel.internal.function;

import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.function.RunningFunction;
import java.util.List;
import java.util.function.Consumer;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlReturnTypeInference;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeTransforms;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate function, or another that sees all the rows of a group. Its first arguments are
 * values. Those after them are read into the constants of a {@link BoundAggregate}.
 */
public final class AggregateDefinition {
  private final FunctionDescription description;
  private final Role role;
  private final List<OperandKind> values;
  private final @Nullable Consumer<AggregateArguments> reader;
  private final boolean followsTime;
  private final SqlReturnTypeInference type;
  private final Kernel<AggregateFunction> kernel;
  private final Kernel<RunningFunction> runningKernel;
  private final List<SqlKind> calciteKinds;
  private final BoundAggregate unbound;

  /** What a function makes of the rows of a group. */
  public enum Role {
    /** One value. */
    AGGREGATE,
    /** The value of one row, whose other columns may be selected beside it. */
    SELECTION,
    /** The earliest row with each value. */
    DISTINCT_ROWS,
    /** Several rows. */
    ROWS_OF_GROUP,
    /** A value for each row, or for most. */
    ROW_BY_ROW,
    /** A value at each of the points that RANGE and EVERY give. */
    INTERPOLATION,
    /** It stands for something else in the query, and users cannot call it. */
    INTERNAL
  }

  /**
   * Builds the engine's form of the calls of a function.
   *
   * @param <F> the kind of engine function
   */
  interface Kernel<F> {
    /** Returns null for arguments that the engine has no code for. */
    @Nullable F of(AggregateSignature call);
  }

  private AggregateDefinition(
      Builder builder, Kernel<AggregateFunction> kernel, Kernel<RunningFunction> runningKernel) {
    this.description = builder.description;
    this.role = builder.role;
    this.values = builder.values;
    this.reader = builder.reader;
    this.followsTime = builder.followsTime;
    this.type = builder.type;
    this.calciteKinds = builder.calciteKinds;
    this.kernel = kernel;
    this.runningKernel = runningKernel;
    this.unbound = new BoundAggregate(this, List.of(), BoundAggregate.Form.PLAIN);
  }

  /** Returns the function that a node calls, if the call is yet to be bound; else null. */
  public static @Nullable AggregateDefinition calledBy(SqlNode node) {
    if (!(node instanceof SqlCall call)) {
      return null;
    }
    if (call.getOperator() instanceof BoundAggregate bound) {
      return bound.isUnbound() ? bound.function() : null;
    }
    AggregateDefinition calcites = FunctionCatalog.aggregateOf(call.getOperator());
    return calcites != null && calcites.followsTime ? calcites : null;
  }

  public FunctionDescription description() {
    return description;
  }

  public String name() {
    return description.name();
  }

  public String usage() {
    return description.usage(name());
  }

  public Role role() {
    return role;
  }

  /** Returns the kinds of the first arguments, which differ from row to row. */
  public List<OperandKind> values() {
    return values;
  }

  /** Reads the arguments that follow the values. */
  public void read(AggregateArguments arguments) {
    if (reader != null) {
      reader.accept(arguments);
    }
  }

  /** Returns whether a call has, or needs, more than its values. */
  public boolean readsMore() {
    return reader != null;
  }

  /** Returns whether reading a call needs its query: for the time column, or an operand's type. */
  public boolean followsTime() {
    return followsTime;
  }

  /** Returns the operator of a call whose constants are not yet read, or that has none. */
  public BoundAggregate unbound() {
    return unbound;
  }

  /** Returns whether the function decides how many rows the query has, unlike an aggregate. */
  public boolean makesRows() {
    return role != Role.AGGREGATE && role != Role.SELECTION;
  }

  SqlReturnTypeInference type() {
    return type;
  }

  /** Returns the kinds of Calcite's operators that stand for this function, if it has any. */
  public List<SqlKind> calciteKinds() {
    return calciteKinds;
  }

  Kernel<AggregateFunction> kernel() {
    return kernel;
  }

  Kernel<RunningFunction> runningKernel() {
    return runningKernel;
  }

  @Override
  public String toString() {
    return name();
  }

  /** Collects a definition: by default, of a DOUBLE aggregate of one number. */
  static final class Builder {
    private final List<AggregateDefinition> list;
    private final FunctionDescription description;
    private final Role role;
    private List<OperandKind> values = List.of(OperandKind.NUMBER);
    private @Nullable Consumer<AggregateArguments> reader;
    private boolean followsTime;
    private SqlReturnTypeInference type = ReturnTypes.DOUBLE_FORCE_NULLABLE;
    private List<SqlKind> calciteKinds = List.of();

    /** Starts a definition, which is added to a list once it has its kernel. */
    Builder(List<AggregateDefinition> list, Role role, String heading, String summary) {
      boolean oneValue = role == Role.AGGREGATE || role == Role.SELECTION;
      this.list = list;
      this.role = role;
      this.description =
          FunctionDescription.of(
              oneValue ? FunctionDescription.Kind.AGGREGATE : FunctionDescription.Kind.SERIES,
              heading,
              summary);
    }

    Builder values(OperandKind... kinds) {
      values = List.of(kinds);
      return this;
    }

    /** Says how to read the constants, which needs nothing but the call's text. */
    Builder then(Consumer<AggregateArguments> steps) {
      reader = steps;
      return this;
    }

    /** Says how to read the constants and find the time, once the query's FROM is known. */
    Builder inQuery(Consumer<AggregateArguments> steps) {
      followsTime = true;
      return then(steps);
    }

    Builder gives(SqlReturnTypeInference result) {
      type = result;
      return this;
    }

    Builder gives(SqlTypeName result) {
      return gives(ReturnTypes.explicit(result).andThen(SqlTypeTransforms.FORCE_NULLABLE));
    }

    /** Leaves the signature to Calcite's operators of some kinds. */
    Builder calcite(SqlKind... kinds) {
      calciteKinds = List.of(kinds);
      return this;
    }

    AggregateDefinition runs(Kernel<AggregateFunction> kernel) {
      return add(new AggregateDefinition(this, kernel, call -> null));
    }

    AggregateDefinition runsRowByRow(Kernel<RunningFunction> kernel) {
      return add(new AggregateDefinition(this, call -> null, kernel));
    }

    /** Ends the definition of a function that no plan has, since it becomes other nodes. */
    AggregateDefinition isLowered() {
      return runs(call -> null);
    }

    private AggregateDefinition add(AggregateDefinition definition) {
      list.add(definition);
      return definition;
    }
  }
}
