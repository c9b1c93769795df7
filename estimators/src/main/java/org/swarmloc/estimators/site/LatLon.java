package org.swarmloc.estimators.site;

/** A point of the globe, in WGS 84 degrees. */
public record LatLon(double lat, double lon) {}
