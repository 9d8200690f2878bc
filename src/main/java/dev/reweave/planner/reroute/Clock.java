package dev.reweave.planner.reroute;

/** Which way time runs. Getting rid of a link is making it, with time running backwards. */
enum Clock {
  FORWARDS,
  BACKWARDS;

  /** Turns a time of the plan into one of this clock, and back. */
  double read(double time) {
    return this == FORWARDS ? time : -time;
  }

  double from(LinkLifetime life) {
    return this == FORWARDS ? life.born : -life.dies;
  }

  double until(LinkLifetime life) {
    return this == FORWARDS ? life.dies : -life.born;
  }

  /** When a journey must have reached the link that it is for. */
  double deadline(LinkLifetime goal) {
    return this == FORWARDS ? goal.firstNeeded() : -goal.lastNeeded();
  }
}
