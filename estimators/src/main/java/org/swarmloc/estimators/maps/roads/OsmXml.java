package org.swarmloc.estimators.maps.roads;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.stream.LongStream;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.Xml;

/** Streams OpenStreetMap XML, as the API, Overpass, osmium and JOSM write it. */
final class OsmXml {
  private OsmXml() {}

  static void read(String place, Reader text, Extract.Sink sink) throws IOException {
    Xml.read(
        place,
        text,
        "osm",
        xml -> {
          while (Xml.nextElement(xml)) {
            if (xml.getLocalName().equals("node") && isPresent(xml)) {
              node(place, xml, id(place, xml, "id"), sink);
            } else if (xml.getLocalName().equals("way") && isPresent(xml)) {
              way(place, xml, sink);
            } else if (xml.getLocalName().equals("relation") && isPresent(xml)) {
              relation(place, xml, sink);
            }
          }
        });
  }

  private static boolean isPresent(XMLStreamReader xml) {
    return !Xml.attribute(xml, "action").equals("delete")
        && !Xml.attribute(xml, "visible").equals("false");
  }

  private static void node(String place, XMLStreamReader xml, long id, Extract.Sink sink) {
    sink.node(id, degrees(place, xml, "lat", 90), degrees(place, xml, "lon", 180));
  }

  private static void way(String place, XMLStreamReader xml, Extract.Sink sink)
      throws XMLStreamException {
    long way = Xml.attribute(xml, "id").isEmpty() ? 0 : id(place, xml, "id");
    var nodes = LongStream.builder();
    var tags = new HashMap<String, String>();
    while (xml.next() != XMLStreamConstants.END_ELEMENT || !xml.getLocalName().equals("way")) {
      if (xml.isStartElement() && xml.getLocalName().equals("tag")) {
        tags.put(Xml.attribute(xml, "k"), Xml.attribute(xml, "v"));
      } else if (xml.isStartElement() && xml.getLocalName().equals("nd")) {
        long id = id(place, xml, "ref");
        nodes.add(id);
        // Overpass's "out geom" gives the places here, and no nodes.
        if (!Xml.attribute(xml, "lat").isEmpty()) {
          node(place, xml, id, sink);
        }
      }
    }
    sink.way(way, nodes.build().toArray(), tags);
  }

  private static void relation(String place, XMLStreamReader xml, Extract.Sink sink)
      throws XMLStreamException {
    var members = new ArrayList<Restriction.RelationMember>();
    var tags = new HashMap<String, String>();
    while (xml.next() != XMLStreamConstants.END_ELEMENT || !xml.getLocalName().equals("relation")) {
      if (xml.isStartElement() && xml.getLocalName().equals("tag")) {
        tags.put(Xml.attribute(xml, "k"), Xml.attribute(xml, "v"));
      } else if (xml.isStartElement() && xml.getLocalName().equals("member")) {
        members.add(
            new Restriction.RelationMember(
                Xml.attribute(xml, "type"), id(place, xml, "ref"), Xml.attribute(xml, "role")));
      }
    }
    Restriction.of(members, tags).forEach(sink::restriction);
  }

  private static long id(String place, XMLStreamReader xml, String name) {
    try {
      return Long.parseLong(Xml.attribute(xml, name));
    } catch (NumberFormatException e) {
      throw bad(place, xml, name, "a whole number");
    }
  }

  private static double degrees(String place, XMLStreamReader xml, String name, int most) {
    double value;
    try {
      value = Double.parseDouble(Xml.attribute(xml, name));
    } catch (NumberFormatException e) {
      value = Double.NaN;
    }
    if (!(Math.abs(value) <= most)) {
      throw bad(place, xml, name, "a number from -" + most + " to " + most);
    }
    return value;
  }

  private static BadInputException bad(
      String place, XMLStreamReader xml, String name, String wanted) {
    return new BadInputException(
        place + ":" + xml.getLocation().getLineNumber(),
        name + " is " + Ids.quote(Xml.attribute(xml, name)) + "; it must be " + wanted);
  }
}
