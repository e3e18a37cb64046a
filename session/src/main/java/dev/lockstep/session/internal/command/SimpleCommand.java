package dev.lockstep.session.internal.command;

import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** A command that needs no class of its own. */
public record SimpleCommand(
    List<Column> columns,
    List<Type> parameterTypes,
    boolean writesTables,
    Function<CommandRun, StatementOutcome> work)
    implements Command {
  /** Returns a command that changes tables and gives a count. */
  public static Command writing(List<Type> parameterTypes, ToLongFunction<CommandRun> work) {
    return new SimpleCommand(
        List.of(), parameterTypes, true, run -> new StatementOutcome.Count(work.applyAsLong(run)));
  }

  @Override
  public StatementOutcome run(CommandRun run) {
    return work.apply(run);
  }
}
