package dev.lockstep.adapter.internal.parquet;

import static dev.lockstep.adapter.internal.io.MalformedFile.check;
import static java.util.Objects.requireNonNull;

import dev.lockstep.adapter.internal.io.MalformedFile;
import dev.lockstep.adapter.internal.parquet.PageFetcher.Page;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.jspecify.annotations.Nullable;

/**
 * Reads one column of one row group into vectors, page by page. A page whose rows are all skipped
 * is not fetched.
 */
final class ChunkReader {
  private static final int SKIPPED_AT_ONCE = 4096;

  private final ParquetField field;
  private final PageFetcher pages;
  private final ParquetVectorMaker maker;

  /** The rows that lie in pages yet to be reached. */
  private long unreached;

  /** The rows to pass over before the next one is read. */
  private long skipped;

  private @Nullable Page dictionaryPage;
  private @Nullable PageDictionary dictionary;

  /** The current page, until its body is fetched. */
  private @Nullable Page unfetched;

  private int leftInPage;
  private Encoding encoding = Encoding.PLAIN;
  private @Nullable HybridDecoder levels;
  private @Nullable PageInput encoded;

  // Made when the first value is wanted, since a page of NULLs may have no bytes for values.
  private @Nullable PageDecoder decoder;
  private @Nullable HybridDecoder idDecoder;

  /** For the rows in hand, 1 where there is a value and 0 where there is NULL. */
  private int[] presence = {};

  ChunkReader(ParquetField field, PageFetcher pages, ParquetVectorMaker maker, long rows) {
    this.field = field;
    this.pages = pages;
    this.maker = maker;
    this.unreached = rows;
  }

  Vector read(int rows) {
    renew();
    Vector first = readAlike(rows);
    if (first.size() == rows) {
      return first;
    }
    VectorBuilder all = new VectorBuilder(field.type(), rows);
    all.addRange(first, 0, first.size());
    while (all.size() < rows) {
      Vector more = readAlike(rows - all.size());
      all.addRange(more, 0, more.size());
    }
    return all.build();
  }

  /** Moves past some rows, and returns the first {@code count} of the selected ones among them. */
  Vector read(int rows, int[] selected, int count) {
    if (codedRows() < rows) {
      return read(rows).gather(selected, count);
    }
    int[] ids = maker.idBuffer(rows);
    readIds(ids, 0, rows);
    for (int i = 0; i < count; i++) {
      ids[i] = ids[selected[i]];
    }
    return dictionary().values(ids, count);
  }

  void skip(long rows) {
    skipped += rows;
  }

  /** Returns how many of the next rows lie in one page of ids, which is 0 in any other page. */
  int codedRows() {
    advance();
    return usesDictionary() ? leftInPage : 0;
  }

  /** Reads the ids of up to {@link #codedRows} rows. */
  void readIds(int[] ids, int offset, int rows) {
    int present = readLevels(rows);
    if (present > 0) {
      idDecoder().read(ids, offset, present);
    }
    // The ids were read side by side, so they move to their rows from the last one back.
    for (int i = present < rows ? rows - 1 : -1, source = offset + present; i >= 0; i--) {
      source -= presence[i];
      ids[offset + i] = ids[source] | presence[i] - 1;
    }
  }

  /** Returns the dictionary of the current page, which has ids, for a new batch. */
  PageDictionary dictionary() {
    renew();
    return currentDictionary();
  }

  private void renew() {
    if (maker.renew() && dictionary != null) {
      dictionary.renew();
    }
  }

  /** Reads up to so many rows, for as long as the pages all have ids or all have values. */
  private Vector readAlike(int rows) {
    if (codedRows() > 0) {
      PageDictionary entries = currentDictionary();
      int[] ids = maker.idBuffer(rows);
      int done = 0;
      while (done < rows && codedRows() > 0) {
        int count = Math.min(leftInPage, rows - done);
        readIds(ids, done, count);
        done += count;
      }
      return entries.values(ids, done);
    }
    long[] values = maker.buffer(rows);
    boolean[] nulls = null;
    int done = 0;
    while (done < rows && codedRows() == 0) {
      int count = Math.min(leftInPage, rows - done);
      int present = readLevels(count);
      if (present > 0) {
        decoder().read(values, done, present);
      }
      if (present < count) {
        nulls = nulls == null ? new boolean[rows] : nulls;
        spread(values, nulls, done, count, present);
      }
      done += count;
    }
    return maker.vector(values, nulls, done);
  }

  /** Moves past some rows of the page, and returns how many of them are not NULL. */
  private int readLevels(int count) {
    fetch();
    leftInPage -= count;
    int defined = field.definedLevel();
    if (levels == null || levels.skipIfAll(defined, count)) {
      return count;
    }
    presence = presence.length < count ? new int[count] : presence;
    int[] flags = presence;
    levels.read(flags, 0, count);
    int present = 0;
    for (int i = 0; i < count; i++) {
      flags[i] = (flags[i] ^ defined) - 1 >>> Integer.SIZE - 1;
      present += flags[i];
    }
    return present;
  }

  /** Moves values that were read side by side to their rows, from the last one back. */
  private void spread(long[] values, boolean[] nulls, int offset, int count, int present) {
    int source = offset + present;
    for (int i = count - 1; i >= 0; i--) {
      source -= presence[i];
      nulls[offset + i] = presence[i] == 0;
      values[offset + i] = values[source] & -presence[i];
    }
  }

  private PageDecoder decoder() {
    if (decoder == null) {
      decoder = PageDecoders.of(encoding, field.physical(), requireNonNull(encoded), maker);
    }
    return decoder;
  }

  private HybridDecoder idDecoder() {
    if (idDecoder == null) {
      PageInput input = requireNonNull(encoded);
      idDecoder = new HybridDecoder(input, input.readByte());
    }
    return idDecoder;
  }

  private boolean usesDictionary() {
    return encoding == Encoding.RLE_DICTIONARY || encoding == Encoding.PLAIN_DICTIONARY;
  }

  /** Goes to the page of the next row that is not skipped. */
  private void advance() {
    while (leftInPage <= skipped) {
      skipped -= leftInPage;
      leftInPage = 0;
      nextPage();
    }
    while (skipped > 0) {
      int count = (int) Math.min(skipped, SKIPPED_AT_ONCE);
      int present = readLevels(count);
      if (present > 0 && usesDictionary()) {
        idDecoder().skip(present);
      } else if (present > 0) {
        decoder().read(maker.scratch(present), 0, present);
      }
      skipped -= count;
    }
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
      start(
          page,
          header.getData_page_header().getNum_values(),
          header.getData_page_header().getEncoding());
    } else if (header.getType() == PageType.DATA_PAGE_V2) {
      check(header.isSetData_page_header_v2(), "a page has no header");
      start(
          page,
          header.getData_page_header_v2().getNum_values(),
          header.getData_page_header_v2().getEncoding());
    }
  }

  private void fetch() {
    Page page = unfetched;
    unfetched = null;
    if (page != null && page.header().getType() == PageType.DATA_PAGE) {
      fetchFirstVersion(page, page.header().getData_page_header());
    } else if (page != null) {
      fetchSecondVersion(page, page.header().getData_page_header_v2());
    }
  }

  private void fetchFirstVersion(Page page, DataPageHeader header) {
    PageInput input = pages.unpack(pages.body(page), page.header().getUncompressed_page_size());
    if (field.definedLevel() > 0) {
      if (header.getDefinition_level_encoding() != Encoding.RLE) {
        throw new MalformedFile("its NULLs are in an obsolete encoding, which is not supported");
      }
      levels = levels(input.split(input.readInt()));
    }
    encoded = input;
  }

  /** These pages keep their levels unpacked, ahead of the values. */
  private void fetchSecondVersion(Page page, DataPageHeaderV2 header) {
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

  private void start(Page page, int rows, Encoding pageEncoding) {
    check(rows >= 0 && rows <= unreached, "a page has more rows than its row group");
    unreached -= rows;
    leftInPage = rows;
    encoding = pageEncoding;
    unfetched = page;
    decoder = null;
    idDecoder = null;
    // Writers give up on a dictionary once it is large, so it is read again if it comes back.
    dictionary = usesDictionary() ? dictionary : null;
  }

  private PageDictionary currentDictionary() {
    dictionary = dictionary == null ? readDictionary() : dictionary;
    return dictionary;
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
