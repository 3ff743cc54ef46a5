// Every script that the server is sent. Each is a constant, so it is compiled once, and values reach it as parameters.

/** The coordinates of an encoded place, and distances, worked out as our own engine does. */
const PLACES = `
long gather(long bits) {
  bits &= 0x5555555555555555L;
  bits = (bits | (bits >>> 1)) & 0x3333333333333333L;
  bits = (bits | (bits >>> 2)) & 0x0f0f0f0f0f0f0f0fL;
  bits = (bits | (bits >>> 4)) & 0x00ff00ff00ff00ffL;
  bits = (bits | (bits >>> 8)) & 0x0000ffff0000ffffL;
  return (bits | (bits >>> 16)) & 0xffffffffL;
}
double latOf(double code) { return (gather(Double.doubleToRawLongBits(code) >>> 1) - 900000000L) / 1e7; }
double lonOf(double code) { return (gather(Double.doubleToRawLongBits(code)) - 1800000000L) / 1e7; }
double metres(double code, double lat, double lon) {
  double own = latOf(code);
  double north = Math.sin(Math.toRadians(own - lat) / 2);
  double east = Math.sin(Math.toRadians(Math.IEEEremainder(lonOf(code) - lon, 360)) / 2);
  double cosines = Math.abs(own) == 90 || Math.abs(lat) == 90 ? 0 : Math.cos(Math.toRadians(own)) * Math.cos(Math.toRadians(lat));
  return 2 * 6371008.8 * Math.asin(Math.sqrt(Math.min(1, north * north + cosines * east * east)));
}`;

const EACH_VALUE = 'if (doc.containsKey(params.field)) for (def value : doc[params.field])';

const SOURCES = {
  inRing: `${PLACES}
    ${EACH_VALUE} {
      double distance = metres(value, params.lat, params.lon);
      if (distance >= params.least && distance <= params.most) return true;
    }
    return false;`,
  inBox: `${PLACES}
    boolean spans(double lon, double west, double east) {
      return east < west ? lon >= west || lon <= east : lon >= west && lon <= east;
    }
    ${EACH_VALUE} {
      double lat = latOf(value), lon = lonOf(value);
      if (lat < params.south || lat > params.north) continue;
      if (Math.abs(lat) == 90 || spans(lon, params.west, params.east)) return true;
      if (Math.abs(lon) == 180 && spans(-lon, params.west, params.east)) return true;
    }
    return false;`,
  inPolygon: `${PLACES}
    boolean encloses(List lats, List lons, double lat, double lon) {
      boolean inside = false;
      for (int i = 0; i + 1 < lats.size(); i++) {
        double y0 = lats[i], y1 = lats[i + 1];
        if ((y0 < lat && y1 < lat) || (y0 > lat && y1 > lat)) continue;
        double x0 = lons[i], x1 = lons[i + 1];
        double side = (x1 - x0) * (lat - y0) - (lon - x0) * (y1 - y0);
        if (side == 0 && (x0 - lon) * (x1 - lon) <= 0) return true;
        if ((y0 > lat) != (y1 > lat) && (side > 0) == (y1 > y0)) inside = !inside;
      }
      return inside;
    }
    ${EACH_VALUE} {
      double lat = latOf(value);
      if (lat < params.south || lat > params.north) continue;
      if (Math.abs(lat) == 90) return true;
      for (int turn = -360; turn <= 360; turn += 360) if (encloses(params.lats, params.lons, lat, lonOf(value) + turn)) return true;
    }
    return false;`,
  distance: `${PLACES}
    double least = Double.MAX_VALUE;
    ${EACH_VALUE} least = Math.min(least, metres(value, params.lat, params.lon));
    return least;`,
  nearPlace: `${PLACES}
    double least = Double.MAX_VALUE;
    ${EACH_VALUE} least = Math.min(least, metres(value, params.lat, params.lon));
    return params.scale / (params.scale + least);`,
  nearNumber: `
    double least = Double.MAX_VALUE;
    ${EACH_VALUE} least = Math.min(least, Math.max(0, Math.max(params.least - value, value - params.most)));
    return params.scale / (params.scale + least);`,
  valueWeight: 'return Math.max(0, Math.min(1e30, doc[params.field].value));',
  ageDecay: 'return Math.pow(2, Math.min(0, doc[params.field].value - params.now) / params.halfLife);',
  valueMap: `
    def value = doc[params.field].value;
    for (def entry : params.weights) if (entry[0] == value) return entry[1];
    return params.otherwise;`,
  unlike: 'return Math.max(0, 1 - _score / params.best);',
  rank: `
    double least = Double.MAX_VALUE;
    ${EACH_VALUE} least = Math.min(least, params.ranks.getOrDefault('=' + value, Double.MAX_VALUE));
    return least;`,
  valueSet: `
    StringBuilder all = new StringBuilder();
    ${EACH_VALUE} all.append(value).append(' ');
    return all.toString();`,
};

/** One of our scripts, with its parameters. */
export function script(name: keyof typeof SOURCES, params: object): { source: string; params: object } {
  return { source: SOURCES[name], params };
}
