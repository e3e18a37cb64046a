package dev.lockstep.spark.internal.range;

import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.parquet.filter2.predicate.FilterApi;
import org.apache.parquet.filter2.predicate.FilterPredicate;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.spark.sql.catalyst.util.RebaseDateTime.RebaseSpec;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.datasources.DataSourceUtils;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFilters;
import org.apache.spark.sql.execution.datasources.parquet.ParquetOptions;
import org.apache.spark.sql.internal.LegacyBehaviorPolicy;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.sources.Filter;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.jdk.javaapi.CollectionConverters;

/**
 * The filters by which a scan skips row groups and pages, and the settings that it reads them by.
 */
record PushedFilters(
    List<Filter> filters,
    boolean dates,
    boolean decimals,
    boolean patterns,
    int longestList,
    boolean caseSensitive,
    String calendar)
    implements Serializable {
  static PushedFilters of(FileSourceScanExec scan, SQLConf settings) {
    return new PushedFilters(
        List.copyOf(CollectionConverters.asJava(scan.pushedDownFilters())),
        settings.parquetFilterPushDownDate(),
        settings.parquetFilterPushDownDecimal(),
        settings.parquetFilterPushDownStringPredicate(),
        settings.parquetFilterPushDownInFilterThreshold(),
        settings.caseSensitiveAnalysis(),
        new ParquetOptions(scan.relation().options(), settings).datetimeRebaseModeInRead());
  }

  /** Returns null if the file counts days in the Julian way, so that Spark changes its times. */
  FilterCompat.@Nullable Filter forFile(FileMetaData file) {
    RebaseSpec rebase =
        DataSourceUtils.datetimeRebaseSpec(file.getKeyValueMetaData()::get, calendar);
    if (rebase.mode().equals(LegacyBehaviorPolicy.LEGACY())) {
      return null;
    }
    ParquetFilters translator =
        translator(
            file.getSchema(), dates, true, decimals, patterns, longestList, caseSensitive, rebase);
    return filters.stream()
        .map(filter -> translator.createFilter(filter).<FilterPredicate>getOrElse(() -> null))
        .filter(Objects::nonNull)
        .reduce(FilterApi::and)
        .map(FilterCompat::get)
        .orElse(FilterCompat.NOOP);
  }

  /** From Spark 4.3 on, the constructor ends in one more parameter, which is optional. */
  private static ParquetFilters translator(Object... given) {
    Constructor<?> constructor = ParquetFilters.class.getConstructors()[0];
    Object[] arguments = Arrays.copyOf(given, constructor.getParameterCount());
    Arrays.fill(arguments, given.length, arguments.length, Option.empty());
    try {
      return (ParquetFilters) constructor.newInstance(arguments);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
