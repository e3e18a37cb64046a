package dev.lockstep.adapter.internal.parquet;

import static dev.lockstep.adapter.internal.io.MalformedFile.check;
import static java.util.Objects.requireNonNull;

import dev.lockstep.adapter.internal.io.MalformedFile;
import dev.lockstep.adapter.internal.parquet.PageFetcher.Page;
import dev.lockstep.engine.Vector;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.jspecify.annotations.Nullable;

/** Reads one column of one row group into vectors, page by page. */
final class ChunkReader {
  private final ParquetField field;
  private final PageFetcher pages;
  private final ParquetVectorMaker maker;

  /** The rows that lie in pages yet to be reached. */
  private long unreached;

  private @Nullable Page dictionaryPage;
  private @Nullable PageDictionary dictionary;

  private int leftInPage;
  private Encoding encoding = Encoding.PLAIN;
  private @Nullable HybridDecoder levels;
  private @Nullable PageInput encoded;

  /** Made when the first value is wanted, since a page of NULLs may have no bytes for values. */
  private @Nullable PageDecoder decoder;

  private long[] levelValues = {};

  ChunkReader(ParquetField field, PageFetcher pages, ParquetVectorMaker maker, long rows) {
    this.field = field;
    this.pages = pages;
    this.maker = maker;
    this.unreached = rows;
  }

  Vector read(int rows) {
    if (maker.renew(usesDictionary()) && dictionary != null) {
      dictionary.renew();
    }
    long[] values = maker.buffer(rows);
    boolean[] nulls = null;
    int done = 0;
    while (done < rows) {
      while (leftInPage == 0) {
        nextPage();
      }
      int count = Math.min(leftInPage, rows - done);
      int present = readLevels(count);
      if (present > 0) {
        decoder().read(values, done, present);
      }
      if (present < count) {
        nulls = nulls == null ? new boolean[rows] : nulls;
        spread(values, nulls, done, count, present);
      }
      leftInPage -= count;
      done += count;
    }
    return maker.vector(values, nulls, rows);
  }

  /** Returns how many of the next rows are not NULL. */
  private int readLevels(int count) {
    if (levels == null || levels.skipIfAll(field.definedLevel(), count)) {
      return count;
    }
    if (levelValues.length < count) {
      levelValues = new long[count];
    }
    levels.read(levelValues, 0, count);
    int present = 0;
    for (int i = 0; i < count; i++) {
      present += levelValues[i] == field.definedLevel() ? 1 : 0;
    }
    return present;
  }

  /** Moves values that were read side by side to their rows, from the last one back. */
  private void spread(long[] values, boolean[] nulls, int offset, int count, int present) {
    int source = offset + present;
    for (int i = count - 1; i >= 0; i--) {
      boolean absent = levelValues[i] != field.definedLevel();
      nulls[offset + i] = absent;
      values[offset + i] = absent ? 0 : values[--source];
    }
  }

  private PageDecoder decoder() {
    if (decoder == null) {
      PageInput input = requireNonNull(encoded);
      decoder =
          usesDictionary()
              ? requireNonNull(dictionary).lookUp(input)
              : PageDecoders.of(encoding, field.physical(), input, maker);
    }
    return decoder;
  }

  private boolean usesDictionary() {
    return encoding == Encoding.RLE_DICTIONARY || encoding == Encoding.PLAIN_DICTIONARY;
  }

  private void nextPage() {
    Page page = pages.next();
    PageHeader header = page.header();
    if (header.getType() == PageType.DICTIONARY_PAGE) {
      check(dictionaryPage == null, "a column has two dictionaries");
      check(header.isSetDictionary_page_header(), "a dictionary has no header");
      dictionaryPage = page;
    } else if (header.getType() == PageType.DATA_PAGE) {
      check(header.isSetData_page_header(), "a page has no header");
      startFirstVersion(page, header.getData_page_header());
    } else if (header.getType() == PageType.DATA_PAGE_V2) {
      check(header.isSetData_page_header_v2(), "a page has no header");
      startSecondVersion(page, header.getData_page_header_v2());
    }
  }

  private void startFirstVersion(Page page, DataPageHeader header) {
    start(header.getNum_values(), header.getEncoding());
    PageInput input = pages.unpack(pages.body(page), page.header().getUncompressed_page_size());
    if (field.definedLevel() > 0 && leftInPage > 0) {
      if (header.getDefinition_level_encoding() != Encoding.RLE) {
        throw new MalformedFile("its NULLs are in an obsolete encoding, which is not supported");
      }
      levels = levels(input.split(input.readInt()));
    }
    encoded = input;
  }

  /** These pages keep their levels unpacked, ahead of the values. */
  private void startSecondVersion(Page page, DataPageHeaderV2 header) {
    start(header.getNum_values(), header.getEncoding());
    PageInput body = pages.body(page);
    int size = page.header().getUncompressed_page_size() - body.remaining();
    body.take(header.getRepetition_levels_byte_length());
    PageInput levelBytes = body.split(header.getDefinition_levels_byte_length());
    levels = field.definedLevel() > 0 ? levels(levelBytes.detach()) : null;
    encoded = header.isIs_compressed() ? pages.unpack(body, size + body.remaining()) : body;
  }

  private HybridDecoder levels(PageInput input) {
    return new HybridDecoder(
        input, Integer.SIZE - Integer.numberOfLeadingZeros(field.definedLevel()));
  }

  private void start(int rows, Encoding pageEncoding) {
    check(rows >= 0 && rows <= unreached, "a page has more rows than its row group");
    unreached -= rows;
    leftInPage = rows;
    encoding = pageEncoding;
    decoder = null;
    // Writers give up on a dictionary once it is large, so it is read again if it comes back.
    dictionary = !usesDictionary() ? null : dictionary == null ? readDictionary() : dictionary;
  }

  private PageDictionary readDictionary() {
    Page page = dictionaryPage;
    if (page == null) {
      return new PageDictionary(new PageInput(new byte[0], 0, 0), 0, field, maker);
    }
    return new PageDictionary(
        pages.detached(page),
        page.header().getDictionary_page_header().getNum_values(),
        field,
        maker);
  }
}
