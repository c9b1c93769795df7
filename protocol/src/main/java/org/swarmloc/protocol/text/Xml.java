package org.swarmloc.protocol.text;

import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.util.Objects;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.util.StreamReaderDelegate;
import org.swarmloc.protocol.BadInputException;

/** Streams XML without its document type, so that no entity is loaded or expanded. */
public final class Xml {
  /** Reads a document, from its root element on. */
  public interface Body {
    void read(XMLStreamReader xml) throws XMLStreamException;
  }

  /** How every GPX file that is written begins. */
  public static final String GPX_START =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <gpx version="1.1" creator="swarmloc" xmlns="http://www.topografix.com/GPX/1/1">
      """;

  /** Ten times the depth of any GPX extension. */
  private static final int MAX_DEPTH = 100;

  private Xml() {}

  /**
   * Hands a document to its reader.
   *
   * @param root the name that the root element must have
   * @throws BadInputException if it has another, or the text is not XML
   */
  public static void read(String place, Reader text, String root, Body body) throws IOException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Devices write extensions whose prefixes they never declare.
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    // From Java 24 on, each &amp; of a long file counts towards these; 0 lifts them.
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.maxElementDepth", MAX_DEPTH);
    var bounded = new BoundedReader(place, text, "a tag or a text", "a closing quote or >");
    try {
      XMLStreamReader xml =
          new StreamReaderDelegate(factory.createXMLStreamReader(fromFirstMark(bounded))) {
            @Override
            public int next() throws XMLStreamException {
              bounded.beginRow(getLocation().getLineNumber());
              return super.next();
            }
          };
      if (!nextElement(xml) || !name(xml).equals(root)) {
        throw new BadInputException(place, "is XML, but does not begin with <" + root + ">");
      }
      body.read(xml);
    } catch (XMLStreamException e) {
      if (e.getNestedException() instanceof IOException unreadable) {
        throw unreadable;
      }
      throw new BadInputException(
          e.getLocation() == null ? place : place + ":" + e.getLocation().getLineNumber(),
          "not valid XML: "
              + Ids.printable(String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "")),
          e);
    }
  }

  /** Moves to the next start tag; false at the end of the document. */
  public static boolean nextElement(XMLStreamReader xml) throws XMLStreamException {
    while (xml.hasNext()) {
      if (xml.next() == XMLStreamConstants.START_ELEMENT) {
        return true;
      }
    }
    return false;
  }

  /** Of the present element, less any prefix. */
  public static String name(XMLStreamReader xml) {
    String name = xml.getLocalName();
    return name.substring(name.indexOf(':') + 1);
  }

  /** Empty if it is absent. */
  public static String attribute(XMLStreamReader xml, String name) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "").strip();
  }

  /** A parser refuses blank lines before the declaration, which pasting often leaves. */
  private static Reader fromFirstMark(Reader text) throws IOException {
    var rest = new PushbackReader(text);
    int first = rest.read();
    while (Character.isWhitespace(first)) {
      first = rest.read();
    }
    if (first >= 0) {
      rest.unread(first);
    }
    return rest;
  }
}
