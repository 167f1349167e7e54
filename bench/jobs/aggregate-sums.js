import { summaryJob } from "../inputs/summaries.js";

export default summaryJob({
  title: "three sums by 50,000 keys",
  task: "threeSums",
  by: ["id"],
  outputs: { x: ["u", "sum"], y: ["v", "sum"], z: ["w", "sum"] },
  floor: 1.2,
  goal: 2,
});
