package org.swarmloc.estimators;

import java.nio.file.Path;
import java.util.List;
import org.swarmloc.estimators.maps.radio.MapFile;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;

/**
 * How strong each access point, beacon or receiver is across a site. Immutable. Get one from the
 * methods here: filters take no other.
 */
public interface RadioMap {
  /**
   * Reads the map of a site.
   *
   * @throws BadInputException if the file is missing, damaged, of a newer version or of another
   *     site
   */
  static RadioMap read(Path file, Site site) {
    return MapFile.read(file, site);
  }

  /** The ids of the fixed radios that it has. */
  List<String> sources();

  /**
   * Writes the whole file, or none of it.
   *
   * @throws BadInputException if it cannot be written
   */
  void write(Path file);
}
