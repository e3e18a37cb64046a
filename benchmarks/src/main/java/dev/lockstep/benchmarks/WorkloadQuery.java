package dev.lockstep.benchmarks;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One question, as each engine spells it.
 *
 * @param target how many times as fast as the faster peer Lockstep means to be
 */
record WorkloadQuery(
    String name, double target, String description, Map<String, List<String>> spellings) {
  /** QuestDB's ASOF algorithms, of which none wins everywhere. The last leaves the choice to it. */
  private static final List<String> HINTS =
      List.of("asof_dense(t q)", "asof_linear(t q)", "asof_memoized(t q)", "asof_index(t q)", "");

  /** Reads a file of queries, whose format is described at the top of workload.txt. */
  static List<WorkloadQuery> read(String resource) throws IOException {
    String text =
        Resources.toString(
            Resources.getResource(WorkloadQuery.class, resource), StandardCharsets.UTF_8);
    List<WorkloadQuery> queries = new ArrayList<>();
    for (String line : text.replace("\n  ", " ").lines().toList()) {
      if (line.startsWith("== ")) {
        List<String> fields = Splitter.on(" | ").splitToList(line.substring(3));
        queries.add(
            new WorkloadQuery(
                fields.get(0), Double.parseDouble(fields.get(1)), fields.get(2), new HashMap<>()));
      } else if (!line.isBlank() && !line.startsWith("#")) {
        List<String> fields = Splitter.on(": ").limit(2).splitToList(line);
        queries
            .get(queries.size() - 1)
            .spellings()
            .computeIfAbsent(fields.get(0), engine -> new ArrayList<>())
            .addAll(
                HINTS.stream()
                    .map(hint -> fields.get(1).replace("{hint}", hint))
                    .distinct()
                    .toList());
      }
    }
    return queries;
  }

  List<String> spellings(String engine) {
    return spellings.getOrDefault(engine, List.of());
  }
}
