// What the coastlines cannot tell at the chart's scale. Each entry is a line, as latitude and longitude in turn.

/** Canals, narrow straits, and the rivers that seagoing ships go far up. They are made water. */
export const CHANNELS = {
  "Suez Canal": "31.45 32.35, 30.55 32.35, 30.25 32.55, 29.75 32.55, 29.45 32.55",
  "Panama Canal": "9.55 -79.95, 9.25 -79.95, 9.05 -79.65, 8.85 -79.55, 8.75 -79.45",
  Bosporus: "41.35 29.15, 41.15 29.05, 40.85 28.95",
  Dardanelles: "39.95 26.05, 40.05 26.35, 40.25 26.45, 40.45 26.85, 40.55 27.05",
  "Kerch Strait": "45.55 36.75, 45.25 36.55, 44.95 36.55",
  "Strait of Messina": "38.35 15.75, 38.25 15.65, 38.05 15.55, 37.85 15.55",
  "Strait of Bonifacio": "41.35 8.95, 41.35 9.65",
  Øresund: "56.25 12.45, 56.05 12.65, 55.65 12.85, 55.35 12.65",
  "Great Belt": "55.65 10.75, 55.35 10.95, 55.05 11.05, 54.65 10.85",
  "Singapore Strait": "1.15 103.45, 1.15 103.75, 1.25 104.05, 1.25 104.45",
  "Kanmon Straits": "34.05 130.75, 33.95 130.95, 33.95 131.15, 33.85 131.25",
  "Seto Inland Sea":
    "33.75 131.85, 33.75 132.45, 34.15 132.95, 34.15 133.25, 34.45 133.85, 34.45 134.35, 34.65 134.95, 34.55 135.25",
  "Kitan Strait": "34.45 135.05, 34.15 134.95",
  "Strait of Magellan":
    "-52.45 -68.45, -52.45 -69.45, -52.75 -70.15, -52.95 -70.65, -53.75 -70.75, -53.95 -71.25, -53.65 -72.25, -53.25 -73.25, -52.95 -73.85, -52.55 -74.85",
  "San Bernardino Strait": "12.75 124.35, 12.45 124.05, 12.55 123.75",
  "Verde Island Passage": "13.65 120.65, 13.55 121.15, 13.35 121.45",
  "Madura Strait": "-6.85 112.65, -7.15 112.65, -7.25 112.95",
  "Basilan Strait": "6.85 121.75, 6.85 122.35",
  "Surigao Strait": "10.45 125.35, 9.75 125.35",
  "Tañon Strait": "9.25 123.35, 9.55 123.25, 10.05 123.25",
  "Buton Strait": "-4.05 122.75, -4.65 122.85, -5.05 122.75, -5.55 122.55",
  "Bangka Strait": "-1.95 104.95, -2.25 105.25, -2.35 105.75, -3.05 106.15, -3.25 106.35",
  "Hainan Strait": "20.15 109.65, 20.15 110.65",
  "Pentland Firth": "58.75 -3.55, 58.75 -3.15, 58.65 -2.75",
  Oslofjord: "59.05 10.65, 59.45 10.55, 59.85 10.65",
  "Port Phillip": "-38.45 144.55, -38.15 144.75",
  "Golden Gate": "37.75 -122.65, 37.85 -122.35, 37.65 -122.25",
  "Puget Sound": "48.25 -122.95, 48.05 -122.65, 47.85 -122.45, 47.35 -122.45",
  "Haro Strait": "48.25 -123.25, 48.65 -123.25, 48.85 -122.95, 49.25 -123.35",
  "Chesapeake Bay": "36.95 -75.85, 37.25 -76.15, 37.95 -76.15, 38.55 -76.45, 39.15 -76.35",
  "Lake Maracaibo": "11.15 -71.55, 10.35 -71.55",
  "Saint Lawrence": "47.65 -69.95, 47.05 -70.75, 46.75 -71.25, 46.65 -71.85, 46.25 -72.65, 46.05 -73.15, 45.55 -73.55",
  Mississippi: "28.85 -89.35, 29.25 -89.35, 29.65 -89.95, 29.95 -90.05, 30.05 -90.85, 30.45 -91.15",
  Columbia: "46.25 -124.25, 46.15 -123.15, 45.95 -122.85, 45.65 -122.75",
  Delaware: "38.85 -74.95, 39.45 -75.55, 39.75 -75.45, 39.85 -75.15",
  Amazon:
    "1.05 -49.65, 0.05 -50.95, -1.15 -51.75, -1.55 -52.55, -2.35 -54.15, -2.35 -54.75, -1.95 -55.55, -2.55 -56.75, -2.45 -57.55, -3.15 -58.45, -3.15 -59.95",
  Paraná: "-34.55 -58.05, -34.15 -58.85, -33.65 -59.65, -33.25 -60.25, -32.85 -60.65",
  Orinoco: "8.75 -60.25, 8.55 -61.05, 8.65 -62.05, 8.35 -62.75",
  Congo: "-6.05 12.15, -5.85 13.05, -5.85 13.45",
  Yangtze: "31.25 122.15, 31.45 121.55, 31.95 120.85, 31.95 120.25, 32.25 119.65, 32.15 118.75",
  Elbe: "53.95 8.45, 53.85 9.25, 53.55 9.85",
  Weser: "53.85 8.15, 53.55 8.55, 53.25 8.45, 53.15 8.65",
  Thames: "51.45 1.05, 51.45 0.15",
  Hooghly: "21.45 87.95, 22.05 88.15, 22.45 88.15",
  "Shatt al-Arab": "29.75 48.75, 30.35 48.25, 30.45 47.95",
  Scheldt: "51.45 3.35, 51.35 4.25",
};

/** Isthmuses, causeways and shoals, and the two walls that shut the Arctic passages. They are made land. */
export const BARRIERS = {
  "Northeast Passage": "76.5 104.05, 80.5 104.05",
  "Northwest Passage": "67.5 -94.55, 80.5 -94.55",
  "Adam's Bridge": "9.35 78.85, 9.15 79.45, 8.95 80.05",
  "Isthmus of Corinth": "37.85 22.85, 38.05 23.15",
  "Isthmus of Perekop": "46.35 33.65, 45.85 33.85",
  "Auckland isthmus": "-36.75 174.55, -36.95 174.75, -36.95 174.85, -37.15 174.95",
  "Little Belt": "55.55 9.55, 55.45 9.95",
  "Strait of Canso": "45.55 -61.55, 45.75 -61.25",
};

/**
 * The edge of Antarctic waters, about where the Antarctic Convergence runs: west and east longitude, and latitude.
 * Walls from the pole up to it keep passing ships out of the ice, and yet leave a way to every coast.
 */
const ANTARCTIC_EDGE = [
  [-50, 30, -50],
  [30, 80, -45],
  [80, 150, -55],
  [150, 310, -60],
];
const DEGREES_BETWEEN_WALLS = 10;

export const ICE_WALLS = ANTARCTIC_EDGE.flatMap(([west, east, lat]) =>
  Array.from({ length: (east - west) / DEGREES_BETWEEN_WALLS }, (_, wall) => {
    const lon = west + (wall + 0.5) * DEGREES_BETWEEN_WALLS;
    return `-80.5 ${lon}, ${lat} ${lon}`;
  }),
);

export function pointsOf(line) {
  return line.split(",").map((point) => point.trim().split(" ").map(Number));
}
