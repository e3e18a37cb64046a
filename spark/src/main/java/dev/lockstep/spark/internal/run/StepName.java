package dev.lockstep.spark.internal.run;

import dev.lockstep.spark.internal.plan.PlanStep;
import java.io.Serializable;

/** Names a step in a way that can be sent to a task. */
record StepName(PortableQuery query, int number) implements Serializable {
  PlanStep find() {
    return query.plan().step(number);
  }
}
