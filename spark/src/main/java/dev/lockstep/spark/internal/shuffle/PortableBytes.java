package dev.lockstep.spark.internal.shuffle;

import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.Utils;

/**
 * Moves small values between the driver and the tasks as bytes, so that it does not matter which
 * serializer a session has. Kryo cannot write records.
 */
public final class PortableBytes {
  private PortableBytes() {}

  public static <T> JavaRDD<T> parallelize(JavaSparkContext context, List<T> values, int tasks) {
    return context
        .parallelize(values.stream().map(Utils::serialize).toList(), tasks)
        .map(bytes -> Utils.<T>deserialize(bytes, PortableBytes.class.getClassLoader()));
  }

  public static <T> List<T> collect(JavaRDD<T> values) {
    return values.map(Utils::serialize).collect().stream()
        .map(bytes -> Utils.<T>deserialize(bytes, PortableBytes.class.getClassLoader()))
        .toList();
  }
}
