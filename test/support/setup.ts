import { verifyEveryStage } from "../../codegen/compile.js";
import { verifySource } from "../../codegen/verify.js";

verifyEveryStage(verifySource);
