package dev.lockstep.benchmarks;

import com.google.common.base.Splitter;
import com.google.common.xml.XmlEscapers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Draws the ratios in a page's tables as bars on a logarithmic scale, with a panel for each column
 * whose title starts with "Ratio". Drawn from the page, the chart cannot disagree with it. The
 * arguments are the page and the SVG file.
 */
public final class RatioChart {
  private static final Splitter CELLS = Splitter.on('|').trimResults();
  private static final int PANELS_ACROSS = 2;
  private static final int PANEL_WIDTH = 470;
  private static final int LABEL_WIDTH = 150;
  private static final int LINE_HEIGHT = 16;
  private static final int DECADE_WIDTH = 90;
  private static final double LEAST_RATIO = 0.1;
  private static final double MOST_RATIO = 100;

  private record Bar(String label, String ratio) {}

  private record Panel(String title, int column, List<Bar> bars) {}

  private final StringBuilder shapes = new StringBuilder();

  private RatioChart() {}

  public static void main(String[] arguments) throws IOException {
    List<Panel> panels = read(Files.readAllLines(Path.of(arguments[0])));
    Files.writeString(Path.of(arguments[1]), new RatioChart().draw(panels));
  }

  private static List<Panel> read(List<String> lines) {
    List<Panel> panels = new ArrayList<>();
    String heading = "";
    int firstOfTable = 0;
    boolean inTable = false;
    for (String line : lines) {
      heading = line.startsWith("## ") ? line.substring("## ".length()) : heading;
      List<String> cells = CELLS.splitToList(line);
      if (!inTable) {
        firstOfTable = panels.size();
        for (int column = 1; column < cells.size(); column++) {
          if (cells.get(column).startsWith("Ratio")) {
            String title = heading + cells.get(column).substring("Ratio".length());
            panels.add(new Panel(title, column, new ArrayList<>()));
          }
        }
      }
      inTable = line.startsWith("|");
      for (Panel panel : panels.subList(firstOfTable, panels.size())) {
        if (inTable && cells.get(panel.column()).matches("(> )?[0-9.]+")) {
          panel.bars().add(new Bar(cells.get(1), cells.get(panel.column())));
        }
      }
    }
    return panels;
  }

  private String draw(List<Panel> panels) {
    int[] bottoms = new int[PANELS_ACROSS];
    int height = 0;
    for (Panel panel : panels) {
      int shortest = 0;
      for (int across = 1; across < bottoms.length; across++) {
        shortest = bottoms[across] < bottoms[shortest] ? across : shortest;
      }
      bottoms[shortest] = draw(panel, shortest * PANEL_WIDTH, bottoms[shortest]);
      height = Math.max(height, bottoms[shortest]);
    }
    return """
        <svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" font-family="sans-serif" font-size="11">
        <rect width="100%%" height="100%%" fill="white"/>
        %s</svg>
        """
        .formatted(PANELS_ACROSS * PANEL_WIDTH, height, shapes);
  }

  /** Draws a panel, and returns where the next may begin. */
  private int draw(Panel panel, int left, int top) {
    text(left + LINE_HEIGHT, top + LINE_HEIGHT + 4, "font-weight=\"bold\"", panel.title());
    int first = top + 2 * LINE_HEIGHT;
    int end = first + LINE_HEIGHT * panel.bars().size();
    for (double tick = LEAST_RATIO; tick <= MOST_RATIO; tick *= 10) {
      box(left + place(tick), first, 1, end - first, tick == 1 ? "black" : "#ddd");
      String label = String.format(Locale.ROOT, tick < 1 ? "%.1f×" : "%.0f×", tick);
      text(left + place(tick), end + LINE_HEIGHT - 4, "text-anchor=\"middle\"", label);
    }
    int y = first;
    for (Bar bar : panel.bars()) {
      double ratio = Double.parseDouble(bar.ratio().replace("> ", ""));
      int from = left + place(Math.min(ratio, 1));
      int to = left + place(Math.max(ratio, 1));
      box(from, y + 2, to - from, LINE_HEIGHT - 4, ratio < 1 ? "#d55e00" : "#0072b2");
      y += LINE_HEIGHT;
      text(left + LABEL_WIDTH - 6, y - 4, "text-anchor=\"end\"", bar.label());
      text(to + 4, y - 4, "fill=\"#444\"", bar.ratio());
    }
    return end + 2 * LINE_HEIGHT;
  }

  private static int place(double ratio) {
    double shown = Math.min(MOST_RATIO, Math.max(LEAST_RATIO, ratio));
    return LABEL_WIDTH + (int) Math.round(DECADE_WIDTH * Math.log10(shown / LEAST_RATIO));
  }

  private void box(int x, int y, int width, int height, String colour) {
    shapes.append(
        "<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\" fill=\"%s\"/>\n"
            .formatted(x, y, width, height, colour));
  }

  private void text(int x, int y, String attribute, String words) {
    String escaped = XmlEscapers.xmlContentEscaper().escape(words);
    shapes.append("<text x=\"%s\" y=\"%s\" %s>%s</text>\n".formatted(x, y, attribute, escaped));
  }
}
