package org.swarmloc.gateway.situation;

/** Where a simulated node really is, in the site's metres. It is shown, and used for nothing. */
public record TruePosition(String id, double x, double y, int floor) {}
