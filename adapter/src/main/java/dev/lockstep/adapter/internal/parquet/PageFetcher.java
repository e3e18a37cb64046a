package dev.lockstep.adapter.internal.parquet;

import static dev.lockstep.adapter.internal.io.MalformedFile.check;

import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.LittleEndian;
import dev.lockstep.adapter.internal.io.MalformedFile;
import dev.lockstep.adapter.internal.io.StableFile;
import dev.lockstep.adapter.internal.parquet.ParquetFooter.Chunk;
import java.util.zip.CRC32;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;

/** Fetches the pages of a column chunk one at a time, so a chunk of any size takes little room. */
final class PageFetcher {
  static final long MOST_PAGE_BYTES = Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 8);

  /** Headers and packed pages are done with at once, so all columns share a buffer for them. */
  private static final int SHARED_BUFFER = 0;

  private static final int USUAL_HEADER_BYTES = 512;
  private static final int MOST_HEADER_BYTES = 1 << 21;

  private final StableFile file;
  private final CompressionCodec codec;
  private final long end;
  private final DecodeBuffers buffers;
  private final int ownBuffer;
  private long position;

  /** A page's header, and the offset of its body. */
  record Page(PageHeader header, long offset) {}

  /** Keeps its current page in the buffer {@code ownBuffer}, which is above 0. */
  PageFetcher(StableFile file, Chunk chunk, long end, DecodeBuffers buffers, int ownBuffer) {
    this.file = file;
    this.codec = chunk.codec();
    this.position = chunk.offset();
    this.end = end;
    this.buffers = buffers;
    this.ownBuffer = ownBuffer;
  }

  /** Reads the next header, and moves past its page. */
  Page next() {
    for (int size = USUAL_HEADER_BYTES; ; size *= 8) {
      int length = (int) Math.min(size, end - position);
      byte[] bytes = buffers.bytes(SHARED_BUFFER, length);
      file.read(position, bytes, length);
      PageHeader header = new PageHeader();
      int used = ThriftReader.read(header, bytes, length);
      if (used >= 0) {
        Page page = new Page(header, position + used);
        position = page.offset() + header.getCompressed_page_size();
        check(position >= page.offset() && position <= end, "a page lies outside the file");
        return page;
      }
      check(length == size && size < MOST_HEADER_BYTES, "the header of a page cannot be parsed");
    }
  }

  /** Returns a page's body as it is stored. If packed, it holds until any column reads on. */
  PageInput body(Page page) {
    return fetch(page, isPacked(page) ? SHARED_BUFFER : ownBuffer);
  }

  private PageInput fetch(Page page, int buffer) {
    int length = checkSize(page.header().getCompressed_page_size());
    byte[] bytes = buffers.bytes(buffer, length);
    file.read(page.offset(), bytes, length);
    if (page.header().isSetCrc()) {
      CRC32 checksum = new CRC32();
      checksum.update(bytes, 0, length);
      check((int) checksum.getValue() == page.header().getCrc(), "a page fails its checksum");
    }
    return new PageInput(bytes, 0, length);
  }

  /** Returns a page unpacked into an array of its own, which leaves the buffers their size. */
  PageInput detached(Page page) {
    PageInput body = fetch(page, SHARED_BUFFER);
    int size = page.header().getUncompressed_page_size();
    if (codec == CompressionCodec.UNCOMPRESSED || size == 0) {
      return body.detach();
    }
    byte[] bytes = new byte[checkSize(size) + LittleEndian.PADDING];
    PageCodecs.unpack(codec, body, bytes, size);
    return new PageInput(bytes, 0, size);
  }

  /** Returns what is left of a body, unpacked to {@code size} bytes. */
  PageInput unpack(PageInput body, int size) {
    if (codec == CompressionCodec.UNCOMPRESSED) {
      return body;
    }
    if (size == 0) {
      return new PageInput(new byte[LittleEndian.PADDING], 0, 0);
    }
    byte[] bytes = buffers.bytes(ownBuffer, checkSize(size));
    PageCodecs.unpack(codec, body, bytes, size);
    return new PageInput(bytes, 0, size);
  }

  private boolean isPacked(Page page) {
    PageHeader header = page.header();
    return codec != CompressionCodec.UNCOMPRESSED
        && (header.getType() != PageType.DATA_PAGE_V2
            || header.getData_page_header_v2().isIs_compressed());
  }

  private static int checkSize(int size) {
    check(size >= 0, "a page has a negative size");
    if (size > MOST_PAGE_BYTES) {
      throw new MalformedFile(
          "a page of %s bytes is over the limit of %s: 1 GiB or 1/8 of the Java heap"
              .formatted(size, MOST_PAGE_BYTES));
    }
    return size;
  }
}
