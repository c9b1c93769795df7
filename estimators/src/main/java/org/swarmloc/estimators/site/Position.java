package org.swarmloc.estimators.site;

/** A point of the site's plane, in metres east (x) and north (y) of its origin. */
public record Position(double x, double y) {}
