package dev.reweave.agent.members;

import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Listing;
import dev.reweave.protocol.Message;
import java.util.List;

/**
 * All that is stored of one member, or of a former one.
 *
 * @param rank when this host first saw it
 * @param admitted whether it has ever shown the quorum of this host's authorities
 * @param absentSince in milliseconds of the epoch, or 0 while links lead to it
 */
record Entry(Listing listing, List<Claim> claims, long rank, boolean admitted, long absentSince) {
  Contact contact() {
    return listing.contact();
  }

  Entry absentSince(long time) {
    return new Entry(listing, claims, rank, admitted, time);
  }

  Entry claiming(List<Claim> others) {
    return new Entry(listing, others, rank, admitted, absentSince);
  }

  Message.Listings.Ranked ranked() {
    return new Message.Listings.Ranked(listing, claims.stream().map(Claim::rank).toList());
  }

  Entry rankedAt(long last) {
    return claiming(claims.stream().map(claim -> claim.ranked(last)).toList());
  }
}
