import type { Recipe, RecipeId } from "../../result/recipes.js";
import { RECIPES } from "../../result/recipes.js";
import { RECIPE_NOTE } from "../summary/recipes.js";
import type { Paint } from "./paint.js";

export function recipeLines(ids: readonly RecipeId[], paint: Paint): string[] {
  const recipes = ids.map((id): Recipe => RECIPES[id]);
  return [
    ...recipes.flatMap(({ goal, how, commands = [] }) => [
      `${paint.bold(`To ${goal}:`)} ${how}`,
      ...commands.map((command) => `    ${command}`),
    ]),
    ...(recipes.some(({ commands }) => commands) ? [paint.dim(RECIPE_NOTE)] : []),
  ];
}
