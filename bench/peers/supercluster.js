import Supercluster from "supercluster";

export function loadMarkers({ data, rows }) {
  const features = Array.from({ length: rows }, (_, row) => ({
    type: "Feature",
    properties: null,
    geometry: { type: "Point", coordinates: [data[2 * row], data[2 * row + 1]] },
  }));
  return () => {
    const markers = new Supercluster().load(features);
    return {
      within: (box, zoom) =>
        markers.getClusters(box, zoom).map(({ properties }) => ({ size: properties?.point_count ?? 1 })),
    };
  };
}
