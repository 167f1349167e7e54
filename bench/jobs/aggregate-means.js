import { summaryJob } from "../inputs/summaries.js";

export default summaryJob({
  title: "three means by 100 keys",
  task: "threeMeans",
  by: ["a"],
  outputs: { x: ["u", "mean"], y: ["v", "mean"], z: ["w", "mean"] },
  floor: 1,
  goal: 2,
});
