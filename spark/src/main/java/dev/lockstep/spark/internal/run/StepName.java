package dev.lockstep.spark.internal.run;

import dev.lockstep.spark.internal.plan.Step;
import java.io.Serializable;

/** Names a step in a way that can be sent to a task. */
record StepName(Query query, int number) implements Serializable {
  Step find() {
    return query.plan().step(number);
  }
}
