package dev.reweave.format.xml;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.format.text.Chars;
import dev.reweave.format.text.Limits;
import dev.reweave.format.text.Malformed;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.util.Locale;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Steps through XML within the limits. It reads no DTD, and so no entity, internal or external. */
final class XmlCursor {
  private final Limits limits;
  private final XMLStreamReader xml;
  private final BoundedEventText eventText;
  private final int linesSkipped;
  private int depth;

  XmlCursor(Reader text, Limits limits, int linesSkipped) throws XMLStreamException {
    this.limits = limits;
    this.linesSkipped = linesSkipped;
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Newer JDKs count each &amp; against these, and without a DTD there is nothing else to count.
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    eventText = new BoundedEventText(text);
    xml = factory.createXMLStreamReader(eventText);
  }

  String name() {
    return xml.getLocalName();
  }

  int depth() {
    return depth;
  }

  void skip() throws XMLStreamException {
    textOf(false);
  }

  void skipToEnd() throws XMLStreamException {
    while (xml.hasNext()) {
      next();
    }
  }

  /**
   * Passes over the element here, and returns its text: all of it, or that of its first yEd label.
   */
  String textOf(boolean all) throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    boolean inLabel = false;
    for (int outside = depth - 1; depth > outside; ) {
      int event = next();
      if (event == XMLStreamConstants.START_ELEMENT || event == XMLStreamConstants.END_ELEMENT) {
        inLabel =
            event == XMLStreamConstants.START_ELEMENT
                && xml.getLocalName().equals("NodeLabel")
                && text.isEmpty();
      } else if ((all || inLabel)
          && event != XMLStreamConstants.COMMENT
          && xml.hasText()
          && text.length() < Chars.MAX_TOKEN) {
        text.append(xml.getText());
      }
    }
    return text.toString();
  }

  boolean nextChild() throws XMLStreamException {
    int before = depth;
    while (depth == before && xml.hasNext()) {
      next();
    }
    return depth > before;
  }

  private int next() throws XMLStreamException {
    eventText.startEvent(line());
    int event = xml.next();
    depth +=
        event == XMLStreamConstants.START_ELEMENT
            ? 1
            : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
    if (depth > limits.depth()) {
      throw Malformed.tooDeep(limits);
    }
    return event;
  }

  @Nullable Boolean direction(String name, String yes, String no, @Nullable Boolean otherwise) {
    String value = attribute(name).strip().toLowerCase(Locale.ROOT);
    if (value.isEmpty()) {
      return otherwise;
    }
    if (!value.matches(yes + "|" + no)) {
      throw Malformed.at(line(), Malformed.quote(value) + " is no value for '" + name + "'.");
    }
    return value.matches(yes);
  }

  String attribute(String name) {
    return requireNonNullElse(xml.getAttributeValue(null, name), "");
  }

  int line() {
    return linesSkipped + Math.max(1, xml.getLocation().getLineNumber());
  }

  /**
   * The parser holds a whole tag or comment in memory, so it may read only so much for one event.
   */
  private static final class BoundedEventText extends FilterReader {
    private int left = Chars.MAX_TOKEN;
    private int line = 1;

    BoundedEventText(Reader source) {
      super(source);
    }

    void startEvent(int atLine) {
      left = Chars.MAX_TOKEN;
      line = atLine;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
      if (left < 0) {
        throw Chars.tooLong(line);
      }
      int read = super.read(into, offset, length);
      left -= read;
      return read;
    }
  }
}
