package org.swarmloc.estimators.maps.radio.survey;

import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.maps.radio.Scan;

/** A scan whose place is known. Each of its readings was heard a little before or after. */
record PlacedScan(Walk walk, Scan scan, Place place) {
  Place placeOf(Scan.Reading reading) {
    return walk.placeAt(reading.time()).orElse(place);
  }
}
