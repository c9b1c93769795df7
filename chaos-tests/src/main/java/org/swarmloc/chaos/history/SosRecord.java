package org.swarmloc.chaos.history;

import java.util.List;

/**
 * A call for help that a member accepted.
 *
 * @param time when the member answered
 * @param acknowledged whether a member then confirmed an operator's acknowledgement
 * @param missingAt the members that did not list it at the end, or not as acknowledged
 */
public record SosRecord(
    String node, double time, int member, boolean acknowledged, List<Integer> missingAt) {}
