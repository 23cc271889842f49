package org.isolume.core.report;

import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lays a report out as one HTML page that loads nothing and runs no script. */
public final class HtmlReport {
  private static final String HEAD =
      """
      <!doctype html>
      <html lang="en"><head><meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy"
       content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
      <style>
      body{font:15px/1.45 system-ui,Arial,sans-serif;color:#1c2329;background:#fff;
       max-width:64rem;margin:2rem auto;padding:0 1rem;overflow-wrap:break-word}
      h1{font-size:1.6rem;margin:0}h1+p{color:#56616b;margin:.2rem 0 1rem}
      h2{font-size:1.15rem;margin:1.8rem 0 .5rem;break-after:avoid}
      .banner{border-left:6px solid;background:#f1f3f5;padding:.7rem 1rem;margin:1rem 0}
      .banner strong{display:block;font-size:1.7rem}.banner span{color:#1c2329}
      .good{color:#17683a}.caution{color:#855700}.bad{color:#b3261e}
      .banner.good{background:#e8f5ec}.banner.caution{background:#fdf3dc}
      .banner.bad{background:#fbe9e7}
      table{border-collapse:collapse;width:100%;margin:.6rem 0;font-size:.92em;
       font-variant-numeric:tabular-nums}
      th,td{text-align:left;vertical-align:top;padding:.25rem .8rem .25rem 0;
       border-bottom:1px solid #dde1e5}
      thead th,thead td{border-color:#66707a}tbody th{font-weight:400;color:#56616b;width:32%}
      td.good,td.caution,td.bad{font-weight:600}td.bad{background:#fbe9e7}
      .number{text-align:right}td.number{white-space:nowrap}
      .wide{overflow-x:auto}.small{font-size:.82em}.small td{padding-block:.12rem}
      svg,img{display:block;max-width:100%;margin:1rem 0}a{color:inherit}
      .side-by-side{display:grid;gap:0 1.5rem;
       grid-template-columns:repeat(auto-fit,minmax(min(19rem,100%),1fr))}
      .side-by-side>div{min-width:0}.side-by-side tbody th{width:40%}
      section{break-before:page;border-top:2px solid #66707a;margin-top:3rem;padding-top:1.5rem}
      .signature{display:flex;gap:1.5rem;margin:4.5rem 0 1rem;color:#56616b;font-size:.85em}
      .signature span{flex:1;border-top:1px solid #1c2329}
      svg,img,tr,.signature{break-inside:avoid}
      @media print{body{font-size:9pt;margin:0;max-width:none}
       section{border:0;margin:0;padding:0}}
      </style>
      """;

  private final StringBuilder html = new StringBuilder();

  /** The number of each page by its title, so that a table's first cell can link to it. */
  private final Map<String, Integer> pages = new HashMap<>();

  private PlotPainter.Size plotSize = PlotPainter.Size.FULL;

  private HtmlReport(Report report) {
    for (Block block : report.blocks()) {
      if (block instanceof Block.Page page) {
        pages.putIfAbsent(page.title(), pages.size() + 1);
      }
    }
  }

  public static String render(Report report) {
    HtmlReport page = new HtmlReport(report);
    page.html.append(HEAD);
    page.element("title", report.title());
    page.html.append("</head><body>\n");
    page.element("h1", report.title());
    page.element("p", report.subtitle());
    report.blocks().forEach(page::add);
    return page.html.append("</body></html>\n").toString();
  }

  /** The blocks alone, for a page with its own title and style. */
  public static String body(Report report) {
    HtmlReport page = new HtmlReport(report);
    report.blocks().forEach(page::add);
    return page.html.toString();
  }

  /** Makes text safe inside an element or a quoted attribute. */
  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  private void add(Block block) {
    if (block instanceof Block.Banner banner) {
      html.append("<div class=\"banner " + style(banner.tone()) + "\">");
      element("strong", banner.headline());
      element("span", banner.detail());
      html.append("</div>");
    } else if (block instanceof Block.Heading heading) {
      element("h2", heading.text());
    } else if (block instanceof Block.Paragraph paragraph) {
      element("p", paragraph.text());
    } else if (block instanceof Block.Notes notes) {
      html.append("<ul>");
      notes.items().forEach(item -> element("li", item));
      html.append("</ul>");
    } else if (block instanceof Block.Facts facts) {
      facts(facts.facts());
    } else if (block instanceof Block.Table table) {
      table(Block.Grid.of(table), "<table>");
    } else if (block instanceof Block.Grid grid) {
      html.append("<div class=\"wide\" tabindex=\"0\">");
      table(grid, "<table class=\"small\">");
      html.append("</div>");
    } else if (block instanceof Block.Columns columns) {
      columns(columns.columns());
    } else if (block instanceof Block.Page page) {
      html.append("<section id=\"page-" + pages.getOrDefault(page.title(), 0) + "\">");
      element("h1", page.title());
      element("p", page.subtitle());
      page.blocks().forEach(this::add);
      html.append("</section>");
    } else if (block instanceof Block.Signature signature) {
      html.append("<div class=\"signature\">");
      signature.labels().forEach(label -> element("span", label));
      html.append("</div>");
    } else if (block instanceof Block.Picture picture) {
      html.append("<img alt=\"" + escape(picture.description()) + "\" src=\"data:image/png;base64,")
          .append(Base64.getEncoder().encodeToString(picture.png()))
          .append("\">");
    } else {
      html.append(SvgPlot.render((Plot) block, plotSize));
    }
    html.append('\n');
  }

  private void facts(List<Block.Fact> facts) {
    html.append("<table><tbody>");
    for (Block.Fact fact : facts) {
      html.append("<tr>");
      element("th", fact.name());
      element("td", fact.value());
      html.append("</tr>\n");
    }
    html.append("</tbody></table>");
  }

  private void columns(List<List<Block>> columns) {
    PlotPainter.Size outside = plotSize;
    plotSize = columns.size() > 1 ? PlotPainter.Size.HALF : outside;
    html.append("<div class=\"side-by-side\">");
    for (List<Block> column : columns) {
      html.append("<div>");
      column.forEach(this::add);
      html.append("</div>");
    }
    html.append("</div>");
    plotSize = outside;
  }

  private void table(Block.Grid grid, String tag) {
    Map<Integer, Integer> decimals = new HashMap<>();
    html.append(tag).append("<thead><tr>");
    for (int i = 0; i < grid.header().size(); i++) {
      int column = i;
      if (NumberColumn.isNumeric(grid, column)) {
        decimals.put(
            column,
            grid.rows().stream()
                .filter(row -> column < row.size())
                .mapToInt(row -> decimals(row.get(column).text()))
                .max()
                .orElse(0));
      }
      if (grid.header().get(i).isEmpty()) {
        html.append("<td></td>");
        continue;
      }
      html.append(decimals.containsKey(i) ? "<th class=\"number\">" : "<th>")
          .append(escape(grid.header().get(i)))
          .append("</th>");
    }
    html.append("</tr></thead><tbody>\n");
    for (List<Block.Cell> row : grid.rows()) {
      html.append("<tr>");
      for (int i = 0; i < row.size(); i++) {
        cell(row.get(i), i == 0 ? pages.get(row.get(i).text()) : null, decimals.get(i));
      }
      html.append("</tr>\n");
    }
    html.append("</tbody></table>");
  }

  /** {@code decimals} is the most in the cell's column, or null unless that holds numbers. */
  private void cell(Block.Cell cell, @Nullable Integer page, @Nullable Integer decimals) {
    String text = escape(cell.text());
    String classes = cell.tone() == Block.Tone.PLAIN ? "" : style(cell.tone());
    if (page != null) {
      text = "<a href=\"#page-" + page + "\">" + text + "</a>";
    }
    if (decimals != null) {
      classes = (classes + " number").strip();
      String fraction = NumberColumn.fraction(cell.text());
      int own = decimals(cell.text());
      if (fraction != null && own < decimals) {
        // Spaces as wide as a point and as a digit stand in for the missing decimals.
        text += (own == 0 ? "&puncsp;" : "") + "&numsp;".repeat(decimals - own);
      }
    }
    html.append(classes.isEmpty() ? "<td>" : "<td class=\"" + classes + "\">")
        .append(text)
        .append("</td>");
  }

  private static int decimals(String text) {
    String fraction = NumberColumn.fraction(text);
    return fraction == null ? 0 : (int) fraction.chars().filter(Character::isDigit).count();
  }

  private void element(String name, String text) {
    html.append('<').append(name).append('>').append(escape(text));
    html.append("</").append(name).append('>');
  }

  private static String style(Block.Tone tone) {
    return tone.name().toLowerCase(Locale.ROOT);
  }
}
