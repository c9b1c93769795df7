package org.swarmloc.estimators.survey;

import org.swarmloc.estimators.radiomap.Place;
import org.swarmloc.estimators.radiomap.Scan;

/** A scan whose place is known. Each of its readings was heard a little before or after. */
record Sighting(Walk walk, Scan scan, Place place) {
  Place placeOf(Scan.Reading reading) {
    return walk.placeAt(reading.time()).orElse(place);
  }
}
