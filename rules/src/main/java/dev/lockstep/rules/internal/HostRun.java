package dev.lockstep.rules.internal;

import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Resources;
import dev.lockstep.rel.internal.type.RuntimeValues;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.EnumerableToColumnarConverter;
import dev.lockstep.rules.internal.base.HostData;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import dev.lockstep.rules.internal.enumerable.RowForm;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.schema.SchemaPlus;
import org.jspecify.annotations.Nullable;

/** A columnar plan as a host's generated code runs it, with Calcite's values going in and out. */
public final class HostRun {
  private final List<RelNode> inputs = new ArrayList<>();
  private final Map<Integer, RelDataType> parameters = new HashMap<>();
  private final ColumnarRel root;

  public HostRun(RelNode plan) {
    this.root = settle(plan);
    // Whatever cannot run, or has to be compiled, shows now and on the planner's own thread.
    Enumerable<?>[] none = new Enumerable<?>[inputs.size()];
    Arrays.fill(none, Linq4j.emptyEnumerable());
    bind(null, none);
  }

  /** Derives each node's order afresh, as the host's planner may have exchanged its inputs. */
  private ColumnarRel settle(RelNode node) {
    if (node instanceof EnumerableToColumnarConverter) {
      RelNode converter = Nodes.mapInputs(node, JdbcOrders::sortLast);
      inputs.add(converter.getInput(0));
      return (ColumnarRel) converter;
    }
    node.accept(
        new RexShuttle() {
          @Override
          public RexNode visitDynamicParam(RexDynamicParam parameter) {
            if (!Nodes.isOuterValue(parameter)) {
              parameters.put(parameter.getIndex(), parameter.getType());
            }
            return parameter;
          }
        });
    List<RelNode> settled = new ArrayList<>();
    node.getInputs().forEach(input -> settled.add(settle(input)));
    return (ColumnarRel) Orders.enforce((ColumnarRel) node, settled);
  }

  /** Returns the Enumerable nodes whose rows the plan reads. */
  List<RelNode> inputs() {
    return inputs;
  }

  private synchronized Plan bind(@Nullable SchemaPlus rootSchema, Enumerable<?>[] inputRows) {
    Map<RelNode, Enumerable<?>> rows = new IdentityHashMap<>();
    for (int i = 0; i < inputRows.length; i++) {
      rows.put(inputs.get(i), inputRows[i]);
    }
    return new Plan(root, root, new HostData(rootSchema, rows));
  }

  /** Returns the result, given the rows of each input. The host's generated code calls it. */
  public Enumerable<@Nullable Object> run(DataContext context, Enumerable<?>[] inputRows) {
    ZoneId zone = Nodes.zone(root);
    Plan plan = bind(context.getRootSchema(), inputRows);
    return RowForm.ofHost(root.getRowType(), zone)
        .enumerable(
            () -> {
              Long start = DataContext.Variable.UTC_TIMESTAMP.get(context);
              Instant now = start == null ? Instant.now() : Instant.ofEpochMilli(start);
              return plan.open(
                  new Execution(
                      Resources.defaults(), arguments(context, zone), now, cancellation(context)));
            });
  }

  private List<@Nullable Object> arguments(DataContext context, ZoneId zone) {
    List<@Nullable Object> arguments = new ArrayList<>();
    parameters.forEach(
        (index, type) -> {
          while (arguments.size() <= index) {
            arguments.add(null);
          }
          RowForm form = new RowForm(List.of(type), RuntimeValues.WALL_CLOCK, zone, false);
          arguments.set(index, form.fromCalcite(context.get("?" + index), 0));
        });
    return arguments;
  }

  /** Returns what stops a run when the host's statement is cancelled or times out. */
  public static Cancellation cancellation(DataContext context) {
    AtomicBoolean flag = DataContext.Variable.CANCEL_FLAG.get(context);
    Long timeout = DataContext.Variable.TIMEOUT.get(context);
    return new Cancellation(
        Duration.ofMillis(timeout == null ? 0 : timeout), () -> flag != null && flag.get());
  }
}
