package dev.reweave.format.table;

import dev.reweave.format.building.Malformed;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Formats that are not read, and whose lines would otherwise pass for rows of a table. */
public final class UnreadFormats {
  private static final List<Signature> SIGNATURES =
      List.of(
          new Signature(
              "Pajek", "^\\h*+\\*(vertices\\h++\\d|(edges|arcs)(list)?\\h*+$)|\\A\\*vertices"),
          new Signature(
              "Mermaid",
              "^\\h*+(graph|flowchart(-elk)?)(\\h++(TD|TB|BT|LR|RL))?\\h*+(;|$)(?=[\\s\\S]{0,2000}?(--|==|-\\.))"),
          new Signature(
              "Mermaid",
              "\\w\\h*+(-->|==>|---)\\|[^|\\v]{1,200}+\\|\\h*+\\w|^(stateDiagram(-v2)?|architecture-beta)\\h*+$"),
          new Signature("YAML", "^\\h*+\\w++:\\h*+\\R\\h*+(- |\\w++:\\h*+$)|^\\h*+- (\\[|\\w++: )"),
          new Signature("TGF", Tgf::recognises),
          new Signature("GDF", "^nodedef>"),
          new Signature("UCINET DL", "\\Adl[\\s,]++n[rm]?\\h*+="),
          new Signature("LEDA", "\\ALEDA\\.GRAPH"),
          new Signature("Tulip", "\\A\\(tlp\\s"),
          new Signature("PlantUML", "\\A@startuml"));

  private record Signature(String format, Predicate<String> mark) {
    Signature(String format, String mark) {
      this(
          format,
          Pattern.compile(mark, Pattern.CASE_INSENSITIVE | Pattern.MULTILINE).asPredicate());
    }
  }

  private UnreadFormats() {}

  public static void refuse(String start) {
    for (Signature signature : SIGNATURES) {
      if (signature.mark().test(start)) {
        throw Malformed.at(
            1,
            "this is a "
                + signature.format()
                + " file. Export it as GraphML, GML or CSV; if it is a plain list of links, pass"
                + " format=edgelist or format=csv.");
      }
    }
  }
}
