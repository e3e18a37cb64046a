package dev.lockstep.dialect.internal.over;

import com.google.common.collect.ImmutableList;
import dev.lockstep.rel.internal.Plans;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.rex.RexWindowBounds;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;

/**
 * The frames that are RANGE frames over a number. That of a GROUPS frame counts groups of peers. A
 * frame that ends at the very row has the row's number as a second key, so that no rows tie.
 */
public final class NumberedFrames {
  private NumberedFrames() {}

  /** Returns the sort key for such a frame, which has an OVER of its own until it is lowered. */
  static RexFieldCollation key(
      SqlAggFunction numbering,
      RexBuilder builder,
      List<RexNode> partition,
      List<RexFieldCollation> order) {
    RexNode number =
        builder.makeOver(
            builder.getTypeFactory().createSqlType(SqlTypeName.BIGINT),
            numbering,
            List.of(),
            partition,
            ImmutableList.copyOf(order),
            RexWindowBounds.UNBOUNDED_PRECEDING,
            RexWindowBounds.CURRENT_ROW,
            numbering.getKind() == SqlKind.ROW_NUMBER,
            true,
            false,
            false,
            false);
    return new RexFieldCollation(number, Set.of());
  }

  /** Computes those numbers in projections of their own, in a plan without subqueries. */
  public static RelNode lower(RelNode plan) {
    RelNode node = Plans.mapChildren(plan, NumberedFrames::lower);
    if (!(node instanceof Project project) || !project.containsOver()) {
      return node;
    }
    List<RexNode> below = Plans.columns(project.getInput());
    RexShuttle extractor =
        new RexShuttle() {
          @Override
          public RexNode visitOver(RexOver number) {
            if (!below.contains(number)) {
              below.add(number);
            }
            return new RexInputRef(below.indexOf(number), number.getType());
          }
        };
    List<RexNode> above =
        new RexShuttle() {
          @Override
          public RexWindow visitWindow(RexWindow window) {
            return extractor.visitWindow(window);
          }
        }.apply(project.getProjects());
    return above.equals(project.getProjects())
        ? project
        : Plans.project(Plans.project(project.getInput(), below), above, project.getRowType());
  }
}
