package org.swarmloc.chaos.history;

import java.util.List;

/**
 * The cluster at one look, by the word of the members that should be running.
 *
 * @param united whether each answered, was no island, and saw them all and no other as up
 * @param islands the members that said they are cut off
 * @param contested the nodes that more than one member said it runs, in id order
 */
public record ClusterSample(
    double time, boolean united, List<Integer> islands, List<String> contested) {}
