package dev.lockstep.spark.internal.run;

import com.google.common.primitives.Ints;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.session.internal.settings.SessionSettings;
import dev.lockstep.spark.internal.shuffle.BlockAddresses;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;

/**
 * What a session's configuration says about one query.
 *
 * @param properties the {@link SessionSettings}
 * @param partitions the tasks of each shuffle, or 0 to choose by the size of the data
 * @param shufflePartitions the most tasks to choose, unless there are more cores
 */
record SparkQueryOptions(Map<String, String> properties, int partitions, int shufflePartitions) {
  private static final String PREFIX = "spark.lockstep.";

  static SparkQueryOptions of(SparkSession session) {
    Map<String, String> properties = new HashMap<>();
    for (String name : List.of("dialect", "memoryLimit", "batchSize")) {
      if (session.conf().contains(PREFIX + name)) {
        properties.put(name, session.conf().get(PREFIX + name));
      }
    }
    String zone = session.sessionState().conf().sessionLocalTimeZone();
    properties.put("timeZone", DateTimeUtils.getZoneId(zone).getId());
    properties.put("clock", Instant.now().toString());
    return new SparkQueryOptions(
        properties,
        partitions(session.conf().get(PREFIX + "partitions", "0")),
        session.sessionState().conf().defaultNumShufflePartitions());
  }

  private static int partitions(String text) {
    Integer count = Ints.tryParse(text.strip());
    if (count == null || count < 0 || count > BlockAddresses.MAX_PARTITIONS) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          PREFIX
              + "partitions is '"
              + text
              + "', but must be a whole number up to "
              + BlockAddresses.MAX_PARTITIONS
              + ", or 0 to choose by size");
    }
    return count;
  }
}
