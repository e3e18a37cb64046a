package dev.lockstep.spark.internal.shuffle;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import org.apache.spark.serializer.DeserializationStream;
import org.apache.spark.serializer.SerializationStream;
import org.apache.spark.serializer.Serializer;
import org.apache.spark.serializer.SerializerInstance;
import scala.reflect.ClassTag;

/**
 * Writes a shuffle's {@linkplain Addresses keys} and blocks as they are. Spark's own serializers
 * either copy them once more or take milliseconds to set up for each task.
 */
public final class BlockSerializer extends Serializer implements Serializable {
  private static final long serialVersionUID = 1;

  /** Stands where a block has its length, and says that a key follows. */
  private static final int KEY = -1;

  @Override
  public boolean supportsRelocationOfSerializedObjects() {
    return true;
  }

  @Override
  public SerializerInstance newInstance() {
    return new SerializerInstance() {
      @Override
      public SerializationStream serializeStream(OutputStream stream) {
        return new Writer(new DataOutputStream(stream));
      }

      @Override
      public DeserializationStream deserializeStream(InputStream stream) {
        return new Reader(new DataInputStream(stream));
      }

      @Override
      public <T> ByteBuffer serialize(T value, ClassTag<T> type) {
        throw onlyStreams();
      }

      @Override
      public <T> T deserialize(ByteBuffer bytes, ClassTag<T> type) {
        throw onlyStreams();
      }

      @Override
      public <T> T deserialize(ByteBuffer bytes, ClassLoader loader, ClassTag<T> type) {
        throw onlyStreams();
      }
    };
  }

  private static RuntimeException onlyStreams() {
    return new UnsupportedOperationException("a shuffle reads and writes streams");
  }

  /** Spark expects an IOException as it is, though it declares none: EOF marks the end. */
  @SuppressWarnings("unchecked")
  private static <E extends Exception> RuntimeException undeclared(IOException failure) throws E {
    throw (E) failure;
  }

  /** Work on a stream. */
  private interface Action {
    void run() throws IOException;
  }

  private static void run(Action action) {
    try {
      action.run();
    } catch (IOException e) {
      throw BlockSerializer.<RuntimeException>undeclared(e);
    }
  }

  /** Writes keys and blocks. */
  private static final class Writer extends SerializationStream {
    private final DataOutputStream output;

    Writer(DataOutputStream output) {
      this.output = output;
    }

    @Override
    public <T> SerializationStream writeObject(T value, ClassTag<T> type) {
      run(
          () -> {
            if (value instanceof byte[] block) {
              output.writeInt(block.length);
              output.write(block);
            } else {
              output.writeInt(KEY);
              output.writeLong((Long) value);
            }
          });
      return this;
    }

    @Override
    public void flush() {
      run(output::flush);
    }

    @Override
    public void close() {
      run(output::close);
    }
  }

  /** Reads keys and blocks. */
  private static final class Reader extends DeserializationStream {
    private final DataInputStream input;

    Reader(DataInputStream input) {
      this.input = input;
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T> T readObject(ClassTag<T> type) {
      try {
        int length = input.readInt();
        if (length == KEY) {
          return (T) Long.valueOf(input.readLong());
        }
        byte[] block = new byte[length];
        input.readFully(block);
        return (T) block;
      } catch (IOException e) {
        throw BlockSerializer.<RuntimeException>undeclared(e);
      }
    }

    @Override
    public void close() {
      run(input::close);
    }
  }
}
