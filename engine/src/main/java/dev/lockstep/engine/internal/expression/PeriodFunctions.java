package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.time.Periods;
import dev.lockstep.engine.internal.time.Timestamps;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The functions of a text that names {@link Periods}. Each also takes the present moment. */
public final class PeriodFunctions {
  private PeriodFunctions() {}

  /** Gives a row's result, or NULL, to a builder. */
  private interface Reader {
    void add(Periods.Ticks period, Vector[] operands, int row, VectorBuilder results);
  }

  public static Expression contains(Expression text, Expression now, Expression time, ZoneId zone) {
    Reader reader =
        (period, operands, row, results) -> {
          if (operands[2].isNull(row)) {
            results.addNull();
          } else {
            results.addLong(period.contains(VectorCall.longs(operands[2])[row]) ? 1 : 0);
          }
        };
    return call(Type.BOOLEAN, time.type(), List.of(text, now, time), zone, reader);
  }

  /** Returns the first or the last tick of a period, or NULL if it has none. */
  public static Expression bound(
      Type type, Expression text, Expression now, boolean last, ZoneId zone) {
    Reader reader =
        (period, operands, row, results) -> {
          if (period.isEmpty()) {
            results.addNull();
          } else {
            results.addLong(last ? period.last() : period.first());
          }
        };
    return call(type, type, List.of(text, now), zone, reader);
  }

  private static Expression call(
      Type type, Type time, List<Expression> operands, ZoneId zone, Reader reader) {
    int clockDigits = operands.get(1).type().precision();
    return new VectorCall(
        type,
        operands,
        true,
        () ->
            new VectorCall.Kernel() {
              private final VectorBuilder results = new VectorBuilder(type, 1);
              private @Nullable String lastText;
              private Periods.@Nullable Ticks period;

              @Override
              public Vector apply(Vector[] vectors, int size) {
                for (int row = 0; row < size; row++) {
                  String text = ((TextVector) vectors[0]).get(row);
                  if (text == null) {
                    results.addNull();
                    continue;
                  }
                  if (period == null || !text.equals(lastText)) {
                    Instant now =
                        Timestamps.toInstant(VectorCall.longs(vectors[1])[row], clockDigits);
                    period = Periods.parse(text, now, zone).ticks(time.precision());
                    lastText = text;
                  }
                  reader.add(period, vectors, row, results);
                }
                return results.build();
              }
            });
  }
}
